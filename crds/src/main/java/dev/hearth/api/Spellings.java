package dev.hearth.api;

/** What the CRD and the command line accept, in the syntax that Java and RE2 share. */
public final class Spellings {
  public static final String SIZE = "^(?i)([0-9]{1,13}(?:[.][0-9]{1,6})?) ?([kmgt])i?b?$";

  public static final String LEVEL =
      "^(?i)(StorageLevel[.])?(AS_CODED|AUTO|NONE|OFF_HEAP|DISK_ONLY(_2|_3)?"
          + "|MEMORY_(ONLY|AND_DISK)(_SER)?(_2)?|MEMORY_AND_DISK_DESER)$";

  public static final String DURATION = "^([0-9]{1,6}[dhms]){1,4}$";

  static final String OBJECT_NAME = "^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$";
  static final String DELETE_OR_KEEP = "^(?i)(Delete|Keep)$";

  private Spellings() {}
}
