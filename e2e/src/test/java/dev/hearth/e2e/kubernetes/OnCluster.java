package dev.hearth.e2e.kubernetes;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Gives a test its {@link Tenant}, and shows what was in it when the test fails. */
final class OnCluster implements ParameterResolver, AfterEachCallback {
  private static final ExtensionContext.Namespace OWN =
      ExtensionContext.Namespace.create(OnCluster.class);

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Tenant.class;
  }

  @Override
  public Tenant resolveParameter(ParameterContext parameter, ExtensionContext context) {
    Installation hearth =
        context
            .getRoot()
            .getStore(OWN)
            .getOrComputeIfAbsent(
                Installation.class, type -> new Installation(), Installation.class);
    return context
        .getStore(OWN)
        .getOrComputeIfAbsent(Tenant.class, type -> new Tenant(hearth), Tenant.class);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Tenant tenant = context.getStore(OWN).get(Tenant.class, Tenant.class);
    if (tenant != null && context.getExecutionException().isPresent()) {
      System.out.println(tenant.everything());
    }
  }
}
