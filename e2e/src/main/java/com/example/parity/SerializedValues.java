package com.example.parity;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multimap;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.sql.Timestamp;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.joda.time.DateTime;
import org.joda.time.DateTimeZone;
import scala.Tuple2;
import scala.collection.immutable.Map$;

/** Sends values that plain Kryo would change along every way that Spark serializes them. */
public final class SerializedValues {
  private SerializedValues() {}

  private static final class Money implements Serializable {
    private static final long serialVersionUID = 1;

    private transient long cents = 1234;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeLong(cents + 1);
    }

    private void readObject(ObjectInputStream in) throws IOException {
      cents = in.readLong() - 1;
    }

    @Override
    public String toString() {
      return "Money " + cents;
    }
  }

  private static final class Tagged extends ArrayList<Integer> {
    private static final long serialVersionUID = 1;

    String tag = "";

    @Override
    public String toString() {
      return tag + super.toString();
    }
  }

  private record Shared(Object one, Object other) implements Serializable {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public String toString() {
      return "same: " + (((List<?>) one).get(0) == ((List<?>) other).get(0));
    }
  }

  private record Defaulted(scala.collection.immutable.Map<String, Integer> map)
      implements Serializable {
    @Override
    public String toString() {
      return "default " + map.apply("absent");
    }
  }

  public static void run(JavaSparkContext sc) {
    // Made in a task, so that Java's serializer of closures never carries them.
    JavaPairRDD<String, Object> made =
        sc.parallelize(List.of(0), 1)
            .flatMapToPair(
                n ->
                    values().entrySet().stream()
                        .map(each -> new Tuple2<>(each.getKey(), each.getValue()))
                        .iterator());
    Map<String, Object> collected = new TreeMap<>();
    made.collect().forEach(pair -> collected.put(pair._1(), pair._2()));
    say("collect", describe(collected));
    say("shuffle", made.repartition(2).mapValues(String::valueOf).collectAsMap());
    say(
        "grouped",
        made.groupByKey(2)
            .mapValues(group -> String.valueOf(group.iterator().next()))
            .collectAsMap());
    made.persist(StorageLevel.MEMORY_AND_DISK_SER());
    say("cache", made.mapValues(String::valueOf).collectAsMap());
    made.unpersist(true);
    Broadcast<Map<String, Object>> sent = sc.broadcast(collected);
    say("broadcast", sc.parallelize(List.of(0), 1).map(n -> describe(sent.value())).first());
  }

  private static Map<String, Object> values()
      throws UnknownHostException, ReflectiveOperationException {
    Map<String, Object> values = new TreeMap<>();
    values.put("writeObject", new Money());
    LongAdder adder = new LongAdder();
    adder.add(42);
    values.put("LongAdder", adder);
    Multimap<Integer, Integer> multimap = ArrayListMultimap.create();
    multimap.put(1, 2);
    values.put("Multimap", multimap);
    values.put("Multiset", HashMultiset.create(List.of(1, 1, 2)));
    values.put("ImmutableList", ImmutableList.of(1, 2));
    values.put("ImmutableMap", ImmutableMap.of(1, 2));
    values.put("InetAddress", InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    values.put("Joda", new DateTime(0L, DateTimeZone.forID("Europe/Paris")));
    values.put("ZonedDateTime", ZonedDateTime.parse("2020-01-01T00:00+01:00[Europe/Paris]"));
    values.put("Timestamp", Timestamp.valueOf("1960-01-01 00:00:00.123456789"));
    values.put("EnumMap", new EnumMap<>(Map.of(TimeUnit.DAYS, 1)));
    values.put("nCopies", Collections.nCopies(2, "a"));
    values.put("toList", Stream.of(1, null).toList());
    values.put("Exception", new IllegalStateException("x"));
    Map<Integer, Integer> sparse = new HashMap<>(1024);
    IntStream.of(100, 17, 3, 64).forEach(key -> sparse.put(key, key));
    values.put("hashOrder", sparse);
    Tagged tagged = new Tagged();
    tagged.tag = "tag";
    tagged.add(1);
    values.put("subclass", tagged);
    int[] shared = {1};
    values.put("shared", new Shared(new ArrayList<>(List.of(shared)), ImmutableList.of(shared)));
    values.put(
        "withDefaultValue",
        new Defaulted(Map$.MODULE$.<String, Integer>empty().withDefaultValue(7)));
    scala.collection.mutable.PriorityQueue<String> queue =
        new scala.collection.mutable.PriorityQueue<>(scala.math.Ordering.String$.MODULE$);
    for (String item : List.of("b", "c", "a")) {
      // Its return type differs between Scala's versions.
      queue.getClass().getMethod("$plus$eq", Object.class).invoke(queue, item);
    }
    values.put("PriorityQueue", queue);
    return values;
  }

  private static Map<String, String> describe(Map<String, Object> values) {
    Map<String, String> texts = new HashMap<>();
    values.forEach((name, value) -> texts.put(name, String.valueOf(value)));
    return texts;
  }

  private static void say(String way, Map<String, String> texts) {
    new TreeMap<>(texts)
        .forEach((name, text) -> System.out.println("fact " + way + "." + name + " = " + text));
  }
}
