package dev.hearth.operator.store;

import dev.hearth.operator.lifecycle.ProblemException;
import dev.hearth.operator.plan.Store;
import dev.hearth.operator.status.Reason;
import io.minio.AbortMultipartUploadArgs;
import io.minio.ListObjectsArgs;
import io.minio.PutObjectArgs;
import io.minio.RemoveObjectArgs;
import io.minio.RemoveObjectsArgs;
import io.minio.Result;
import io.minio.errors.MinioException;
import io.minio.messages.DeleteRequest;
import io.minio.messages.DeleteResult;
import io.minio.messages.Item;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;

/** A job's folder in a bucket, as the operator checks and deletes it. */
public record S3Folder(Store.Bucket store, S3Keys keys) {
  private static final int BATCH = 1000;

  /** Writes an object and removes it. Only a write tells a wrong key from a missing bucket. */
  public void check() throws ProblemException, InterruptedException {
    String probe = prefix() + "_probe";
    call(
        Duration.ofSeconds(7),
        client -> {
          client
              .putObject(
                  PutObjectArgs.builder()
                      .bucket(store.bucket())
                      .object(probe)
                      .data(new byte[1], 1)
                      .build())
              .get();
          remove(client, probe);
        });
  }

  /** Deletes every object and unfinished upload in the folder. */
  public void delete() throws ProblemException, InterruptedException {
    try {
      call(
          Duration.ofSeconds(30),
          client -> {
            deleteObjects(client);
            abortUploads(client);
          });
    } catch (ProblemException e) {
      // With no bucket there is nothing to leave behind.
      if (e.problem().reason() != Reason.BUCKET_NOT_FOUND) {
        throw e;
      }
    }
  }

  /** The slash keeps out a neighbour whose name starts the same. */
  private String prefix() {
    return store.folder() + "/";
  }

  private void deleteObjects(S3Client client)
      throws MinioException, ExecutionException, InterruptedException {
    List<String> batch = new ArrayList<>();
    for (Result<Item> item :
        client.listObjects(
            ListObjectsArgs.builder()
                .bucket(store.bucket())
                .prefix(prefix())
                .recursive(true)
                .build())) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      String name = item.get().objectName();
      if (name.startsWith(prefix())) {
        batch.add(name);
      }
      if (batch.size() == BATCH) {
        deleteBatch(client, batch);
        batch.clear();
      }
    }
    deleteBatch(client, batch);
  }

  private void deleteBatch(S3Client client, List<String> names)
      throws ExecutionException, InterruptedException {
    Iterable<Result<DeleteResult.Error>> errors =
        client.removeObjects(
            RemoveObjectsArgs.builder()
                .bucket(store.bucket())
                .objects(names.stream().map(DeleteRequest.Object::new).toList())
                .build());
    // Some stores lack bulk deletion. One by one either works, or fails with the real cause.
    if (errors.iterator().hasNext()) {
      for (String name : names) {
        remove(client, name);
      }
    }
  }

  private void remove(S3Client client, String name)
      throws ExecutionException, InterruptedException {
    client
        .removeObject(RemoveObjectArgs.builder().bucket(store.bucket()).object(name).build())
        .get();
  }

  private void abortUploads(S3Client client)
      throws MinioException, ExecutionException, InterruptedException, IOException {
    Set<String> aborted = new HashSet<>();
    for (boolean more = true; more; ) {
      more = false;
      for (S3Client.Upload upload : client.uploads(store.bucket(), prefix())) {
        if (upload.key.startsWith(prefix()) && aborted.add(upload.id)) {
          client
              .abortMultipartUpload(
                  AbortMultipartUploadArgs.builder()
                      .bucket(store.bucket())
                      .object(upload.key)
                      .uploadId(upload.id)
                      .build())
              .get();
          more = true;
        }
      }
    }
  }

  private interface Calls {
    void make(S3Client client)
        throws MinioException, ExecutionException, InterruptedException, IOException;
  }

  private void call(Duration timeout, Calls calls) throws ProblemException, InterruptedException {
    try (S3Client client = S3Client.of(store, keys, timeout)) {
      calls.make(client);
    } catch (MinioException
        | ExecutionException
        | IOException
        | GeneralSecurityException
        | RuntimeException e) {
      throw S3Faults.explain(store, keys, e);
    }
  }
}
