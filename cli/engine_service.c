#include "cli/engine_service.h"

#include "worker/worker.h"

static void *open_worker(void *unused) {
  (void)unused;
  return worker_new();
}

static void answer(void *self, const bytes *request, bytes *reply) {
  worker_answer(self, request, reply);
}

static void interrupt(void *self) {
  worker_interrupt(self);
}

static void close_worker(void *self) {
  worker_free(self);
}

const service engine_service = {open_worker, answer, interrupt, close_worker, NULL};
