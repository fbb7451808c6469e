/**
 * Turns the SparkApplication of Kubeflow's or Apache's operator into a SparkJob. Each field is
 * taken out of the source as it is carried over, so what is left is exactly what was not.
 */
package dev.hearth.operator.convert;
