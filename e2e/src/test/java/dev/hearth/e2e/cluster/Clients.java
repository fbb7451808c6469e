package dev.hearth.e2e.cluster;

import java.nio.file.Path;

/** The project's own kubectl and Helm, aimed at the test cluster and never at the user's. */
record Clients(Path folder, Path kubeconfig) {

  static Clients of(Path kubeconfig) {
    return new Clients(Path.of(ClusterScript.run("tools", "helm")), kubeconfig);
  }

  Kubectl kubectl() {
    Path cache = kubeconfig.resolveSibling("kubectl-cache");
    return new Kubectl(client("kubectl").with("--cache-dir", cache.toString()));
  }

  Command.Result helm(String... args) {
    return client("helm").with(args).run();
  }

  private Command client(String name) {
    return Command.of(folder.resolve(name).toString(), "--kubeconfig", kubeconfig.toString());
  }
}
