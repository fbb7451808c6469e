/** Plain Spark programs for the tests. They import nothing of Hearth. */
package com.example.jobs;
