/** Programs whose output must be the same under Hearth and under spark-submit. */
package com.example.parity;
