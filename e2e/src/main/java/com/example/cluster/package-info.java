/** A plain Spark program for the cluster tests, which steer it through its arguments. */
package com.example.cluster;
