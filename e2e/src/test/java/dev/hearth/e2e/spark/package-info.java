/** Stock Sparks and the libraries that jobs use, fetched once into the user's cache folder. */
package dev.hearth.e2e.spark;
