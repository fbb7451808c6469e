package dev.hearth.runtime.spark.cluster;

import dev.hearth.runtime.spark.boot.DriverServices;
import org.apache.spark.SparkConf;
import org.apache.spark.storage.TopologyMapper;
import scala.Option;

/** Tells Spark the node of each executor, whose own host name is only its pod's address. */
public final class NodeTopology extends TopologyMapper {
  public NodeTopology(SparkConf conf) {
    super(conf);
  }

  @Override
  public Option<String> getTopologyForHost(String host) {
    return Option.apply(DriverServices.get().registry().nodeOfHost(host));
  }
}
