/**
 * Tests of the installed chart on a real cluster, through kubectl. They share one installation, and
 * each has a namespace of its own.
 */
package dev.hearth.e2e.kubernetes;
