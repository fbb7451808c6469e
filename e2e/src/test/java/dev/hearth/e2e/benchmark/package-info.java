/** Benchmarks, each beside its baseline in one run: {@code mvn verify -Pbenchmark}. */
package dev.hearth.e2e.benchmark;
