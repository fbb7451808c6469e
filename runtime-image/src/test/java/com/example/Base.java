package com.example;

import java.time.Instant;

public class Base {
  protected Base() {}

  static long stamp() {
    return Instant.now().toEpochMilli();
  }
}
