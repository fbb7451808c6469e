/** Tests of {@code hearth run}: real driver and executor JVMs, on this machine. */
package dev.hearth.e2e.local;
