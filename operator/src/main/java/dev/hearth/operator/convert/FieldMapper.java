package dev.hearth.operator.convert;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.hearth.operator.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A source that is being emptied into a SparkJob. Paths are JSON pointers below each one's spec.
 */
final class FieldMapper {
  final ObjectNode from;
  final ObjectNode to = JsonNodeFactory.instance.objectNode();
  final List<String> notes = new ArrayList<>();

  FieldMapper(ObjectNode from) {
    this.from = from;
  }

  /** Removes a value from the source; a missing node if there is none. */
  JsonNode take(String path) {
    JsonPointer pointer = JsonPointer.compile(path);
    JsonNode value =
        from.at(pointer.head()) instanceof ObjectNode parent
            ? parent.remove(pointer.last().getMatchingProperty())
            : null;
    return value == null || value.isNull() ? MissingNode.getInstance() : value;
  }

  /** Sets a value in the job. Maps merge, lists grow, and anything else is replaced. */
  void put(String path, JsonNode value) {
    if (value.isMissingNode() || (value.isContainerNode() && value.isEmpty())) {
      return;
    }
    JsonPointer pointer = JsonPointer.compile(path);
    ObjectNode parent = to.withObject(pointer.head());
    String name = pointer.last().getMatchingProperty();
    if (parent.get(name) instanceof ArrayNode list && value instanceof ArrayNode more) {
      list.addAll(more.deepCopy());
    } else if (parent.get(name) instanceof ObjectNode map && value instanceof ObjectNode more) {
      map.setAll(more.deepCopy());
    } else {
      parent.set(name, value.deepCopy());
    }
  }

  void put(String path, String text) {
    put(path, TextNode.valueOf(text));
  }

  void map(String source, String target) {
    put(target, take(source));
  }

  /** Moves a value, changing its form on the way. */
  void map(String source, String target, Function<JsonNode, JsonNode> change) {
    JsonNode value = take(source);
    if (!value.isMissingNode()) {
      put(target, change.apply(value));
    }
  }

  /** Drops a field if it says what Hearth does anyway. */
  void dropIf(String source, String pattern) {
    if (from.at(source).asText().matches(pattern)) {
      take(source);
    }
  }

  /** The container of a role's pod template that is Spark's. */
  ObjectNode spark(String role) {
    ArrayNode containers = to.withArray("/" + role + "/podTemplate/spec/containers");
    return (ObjectNode)
        containers
            .valueStream()
            .filter(container -> container.path("name").asText().equals(Plan.CONTAINER))
            .findAny()
            .orElseGet(() -> containers.insertObject(0).put("name", Plan.CONTAINER));
  }

  /** Spark reads a bare number as MiB. */
  static JsonNode size(JsonNode value) {
    return TextNode.valueOf(value.asText() + (value.asText().matches("[0-9]+") ? "m" : ""));
  }

  /** The value as a number if it spells one; else as it is, for the check to refuse. */
  static JsonNode number(JsonNode value) {
    return value.asText().matches("[0-9]{1,9}")
        ? JsonNodeFactory.instance.numberNode(Integer.parseInt(value.asText()))
        : value;
  }

  static ArrayNode list(Stream<String> items) {
    ArrayNode list = JsonNodeFactory.instance.arrayNode();
    items.forEach(list::add);
    return list;
  }

  static ArrayNode commaList(JsonNode value) {
    return list(
        Stream.of(value.asText().split(",")).map(String::strip).filter(item -> !item.isEmpty()));
  }

  static JsonNode named(JsonNode names) {
    ArrayNode list = JsonNodeFactory.instance.arrayNode();
    names.forEach(name -> list.addObject().put("name", name.asText()));
    return list;
  }

  /** Splits JVM options as Spark does: at spaces outside quotes. */
  static JsonNode options(JsonNode value) {
    Pattern word = Pattern.compile("(?:[^\\s\"']++|\"[^\"]*+\"|'[^']*+')++");
    String joined = value.asText().replaceAll("(--add-(?:opens|exports|modules|reads))\\s+", "$1=");
    return list(
        word.matcher(joined)
            .results()
            .map(match -> match.group().replaceAll("\"([^\"]*)\"|'([^']*)'", "$1$2")));
  }
}
