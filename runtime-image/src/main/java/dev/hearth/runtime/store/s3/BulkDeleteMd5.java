package dev.hearth.runtime.store.s3;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.services.s3.model.DeleteObjectsRequest;
import software.amazon.awssdk.utils.Md5Utils;

/**
 * Since 2.30 the SDK sends no Content-MD5 with a bulk delete, which older stores refuse. Hadoop 3.5
 * adds the header itself; this does so for 3.4.
 */
public final class BulkDeleteMd5 implements ExecutionInterceptor {
  private static final String MD5 = "Content-MD5";

  @Override
  public SdkHttpRequest modifyHttpRequest(
      Context.ModifyHttpRequest context, ExecutionAttributes attributes) {
    SdkHttpRequest request = context.httpRequest();
    if (!(context.request() instanceof DeleteObjectsRequest)
        || request.firstMatchingHeader(MD5).isPresent()) {
      return request;
    }
    try (InputStream body =
        context.requestBody().orElseThrow().contentStreamProvider().newStream()) {
      return request.toBuilder().putHeader(MD5, Md5Utils.md5AsBase64(body.readAllBytes())).build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
