/** Plain Spark programs. They run under spark-submit as they do under Hearth. */
package com.example;
