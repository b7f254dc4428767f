#include "cli/sweep/loader.h"

#include "cluster/host.h"

#include <string.h>

enum { MAX_THREADS = 32, MAX_BYTES_AHEAD = 64 << 20, MAX_FILES_AHEAD = 256 };

typedef struct {
  loaded_file file;
  size_t uses, size;
  bool is_loaded;
} file_slot;

struct loader {
  /* A key is the path and then each flag's letter and value, each ended by a NUL. */
  interner keys;
  VECTOR(file_slot) slots;
  VECTOR(pthread_t) threads;

  pthread_mutex_t lock;
  pthread_cond_t may_go_on;
  uint32_t next, wanted; /* The first file that is not being loaded, and that was not asked for. */
  size_t bytes_held;
  bool closing;
};

loader *loader_new(void) {
  loader *self = memory_zeroed(1, sizeof *self);
  pthread_mutex_init(&self->lock, NULL);
  host_condition_init(&self->may_go_on);
  return self;
}

static void append_flags(bytes *key, char letter, const name_list *values) {
  VECTOR_EACH (value, values) {
    bytes_append(key, &letter, 1);
    bytes_append(key, *value, strlen(*value) + 1);
  }
}

uint32_t loader_announce(loader *self, const char *path, const load_options *options) {
  bytes key = {0};
  bytes_append(&key, path, strlen(path) + 1);
  append_flags(&key, 'I', &options->include_directories);
  append_flags(&key, 'D', &options->definitions);
  const uint32_t file = interner_add(&self->keys, key.items, key.count);
  VECTOR_FREE(&key);
  if (file == self->slots.count)
    VECTOR_PUSH(&self->slots, (file_slot){0});
  self->slots.items[file].uses++;
  return file;
}

static digest digest_of_source(const source *input) {
  if (input->format != FORMAT_P4)
    return digest_of(input->text, strlen(input->text));
  bytes kept = {0};
  for (const char *line = input->text, *end; *line; line = end + (*end != '\0')) {
    end = strchrnul(line, '\n');
    if (*line != '#')
      bytes_append(&kept, line, (size_t)(end - line) + 1);
  }
  const digest result = digest_of(kept.items, kept.count);
  VECTOR_FREE(&kept);
  return result;
}

static void load(const loader *self, uint32_t number, file_slot *slot) {
  const char *path = interner_string(&self->keys, number);
  const char *end = path + interner_key(&self->keys, number).size;
  load_options options = {0};
  for (const char *flag = path + strlen(path) + 1; flag < end; flag += strlen(flag) + 1) {
    name_list *values = *flag == 'I' ? &options.include_directories : &options.definitions;
    VECTOR_PUSH(values, flag + 1);
  }
  loaded_file *file = &slot->file;
  file->is_good = source_load(path, &options, &file->input, &file->log);
  if (file->is_good) {
    file->content = digest_of_source(&file->input);
    slot->size = strlen(file->input.text);
  }
  VECTOR_FREE(&options.include_directories);
  VECTOR_FREE(&options.definitions);
}

static bool is_far_ahead(const loader *self) {
  return self->next >= self->wanted + (self->bytes_held > MAX_BYTES_AHEAD ? 0 : MAX_FILES_AHEAD);
}

static void *keep_loading(void *argument) {
  loader *self = argument;
  pthread_mutex_lock(&self->lock);
  while (!self->closing && self->next < self->slots.count) {
    if (is_far_ahead(self)) {
      pthread_cond_wait(&self->may_go_on, &self->lock);
      continue;
    }
    const uint32_t number = self->next++;
    file_slot *slot = &self->slots.items[number];
    pthread_mutex_unlock(&self->lock);
    load(self, number, slot);
    pthread_mutex_lock(&self->lock);
    slot->is_loaded = true;
    self->bytes_held += slot->size;
  }
  pthread_mutex_unlock(&self->lock);
  return NULL;
}

void loader_start(loader *self, uint32_t threads) {
  for (uint32_t i = 0; i < threads && i < MAX_THREADS && i < self->slots.count; i++)
    VECTOR_PUSH(&self->threads, host_start_thread(keep_loading, self));
}

const loaded_file *loader_peek(loader *self, uint32_t file) {
  pthread_mutex_lock(&self->lock);
  if (file >= self->wanted) {
    self->wanted = file + 1;
    pthread_cond_broadcast(&self->may_go_on);
  }
  const bool is_loaded = self->slots.items[file].is_loaded;
  pthread_mutex_unlock(&self->lock);
  return is_loaded ? &self->slots.items[file].file : NULL;
}

static void unload(loaded_file *file) {
  if (file->is_good)
    source_free(&file->input);
  diagnostics_free(&file->log);
  file->is_good = false;
}

void loader_release(loader *self, uint32_t file) {
  file_slot *slot = &self->slots.items[file];
  if (--slot->uses)
    return;
  unload(&slot->file);
  pthread_mutex_lock(&self->lock);
  self->bytes_held -= slot->size;
  pthread_mutex_unlock(&self->lock);
}

void loader_free(loader *self) {
  pthread_mutex_lock(&self->lock);
  self->closing = true;
  pthread_cond_broadcast(&self->may_go_on);
  pthread_mutex_unlock(&self->lock);
  VECTOR_EACH (thread, &self->threads)
    pthread_join(*thread, NULL);
  VECTOR_EACH (slot, &self->slots)
    unload(&slot->file);
  VECTOR_FREE(&self->threads);
  VECTOR_FREE(&self->slots);
  interner_free(&self->keys);
  pthread_cond_destroy(&self->may_go_on);
  pthread_mutex_destroy(&self->lock);
  free(self);
}
