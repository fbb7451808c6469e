package dev.hearth.runtime.spark.cluster;

import dev.hearth.runtime.spark.ScalaCollections;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.storage.BlockReplicationPolicy;
import scala.Option;
import scala.collection.immutable.Seq;

/** Puts each copy of a block on a node that has none yet, for as long as there is such a node. */
public final class NodeAwareReplicationPolicy implements BlockReplicationPolicy {
  /** The signature under Scala 2.13. */
  @SuppressWarnings("MissingOverride")
  public scala.collection.immutable.List<BlockManagerId> prioritize(
      BlockManagerId self,
      Seq<BlockManagerId> peers,
      scala.collection.mutable.HashSet<BlockManagerId> holders,
      BlockId block,
      int copies) {
    return prioritize(self, (scala.collection.Seq<BlockManagerId>) peers, holders, block, copies);
  }

  /** The signature under Scala 2.12. */
  @SuppressWarnings("MissingOverride")
  public scala.collection.immutable.List<BlockManagerId> prioritize(
      BlockManagerId self,
      scala.collection.Seq<BlockManagerId> peers,
      scala.collection.mutable.HashSet<BlockManagerId> holders,
      BlockId block,
      int copies) {
    List<BlockManagerId> shuffled = new ArrayList<>(ScalaCollections.toList(peers));
    Collections.shuffle(shuffled, new Random(block.name().hashCode()));

    Set<Option<String>> nodes = new HashSet<>(Set.of(self.topologyInfo()));
    ScalaCollections.toList(holders).forEach(holder -> nodes.add(holder.topologyInfo()));
    List<BlockManagerId> first = new ArrayList<>();
    List<BlockManagerId> rest = new ArrayList<>();
    shuffled.forEach(peer -> (nodes.add(peer.topologyInfo()) ? first : rest).add(peer));
    first.addAll(rest);
    return ScalaCollections.toSeq(first);
  }
}
