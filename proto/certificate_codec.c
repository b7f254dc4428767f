#include "proto/certificate_codec.h"

#include "proto/expr_codec.h"

#include <inttypes.h>
#include <string.h>

#define MAGIC "leapwise certificate"

enum { FILE_ITEMS = 4, ENTRY_ITEMS = 4, INVARIANT_ITEMS = 7 };

/* In the file these are 0, 1 and 2, and the automaton's states follow. */
static const uint32_t end_states[] = {STATE_ACCEPT, STATE_OVERTAKEN, STATE_REJECT};

static uint64_t state_code(uint32_t at) {
  for (size_t code = 0; code < COUNT_OF(end_states); code++)
    if (end_states[code] == at)
      return code;
  return at + COUNT_OF(end_states);
}

static void put_invariant(bytes *out, const expr_writer *writer, const invariant *entry) {
  wire_put_array(out, INVARIANT_ITEMS);
  EACH_SIDE (which) {
    wire_put_uint(out, state_code(entry->pair.states[which]));
    wire_put_uint(out, entry->pair.buffered[which]);
  }
  wire_put_uint(out, entry->pair.past_end);
  wire_put_uint(out, entry->pair.phase);
  wire_put_array(out, entry->conjuncts.count);
  VECTOR_EACH (conjunct, &entry->conjuncts)
    expr_writer_put(writer, out, *conjunct);
}

static void put_entry(bytes *out, const certificate_entry *entry) {
  expr_writer writer = {.pool = &entry->proof.exprs};
  VECTOR_EACH (listed, &entry->proof.invariants)
    VECTOR_EACH (conjunct, &listed->conjuncts)
      expr_writer_add(&writer, *conjunct);
  wire_put_array(out, ENTRY_ITEMS);
  EACH_SIDE (which)
    wire_put_bytes(out, entry->parsers[which].bytes, sizeof(digest));
  expr_writer_put_pool(&writer, out);
  wire_put_array(out, entry->proof.invariants.count);
  VECTOR_EACH (listed, &entry->proof.invariants)
    put_invariant(out, &writer, listed);
  expr_writer_free(&writer);
}

void certificate_file_encode(bytes *out, const certificate_file *file) {
  wire_put_array(out, FILE_ITEMS);
  wire_put_string(out, MAGIC);
  wire_put_uint(out, CERTIFICATE_VERSION);
  wire_put_array(out, file->property.count);
  VECTOR_EACH (word, &file->property)
    wire_put_string(out, *word);
  wire_put_array(out, file->entries.count);
  VECTOR_EACH (entry, &file->entries)
    put_entry(out, entry);
}

static void get_invariant(wire_reader *in, certificate *proof) {
  const uint32_t ends = COUNT_OF(end_states);
  invariant entry = {0};
  wire_expect_array(in, INVARIANT_ITEMS);
  EACH_SIDE (which) {
    const uint32_t code = wire_get_below(in, AUTOMATON_MAX_STATES + ends);
    entry.pair.states[which] = code < ends ? end_states[code] : code - ends;
    entry.pair.buffered[which] = wire_get_u32(in);
  }
  entry.pair.past_end = wire_get_u32(in);
  entry.pair.phase = wire_get_u32(in);
  WIRE_EACH_ITEM (in)
    VECTOR_PUSH(&entry.conjuncts, expr_get(in, &proof->exprs));
  VECTOR_PUSH(&proof->invariants, entry);
}

static void get_entry(wire_reader *in, certificate_file *file) {
  certificate_entry entry = {0};
  wire_expect_array(in, ENTRY_ITEMS);
  EACH_SIDE (which) {
    const byte_view hash = wire_get_bytes(in);
    if (wire_require(in, hash.size == sizeof(digest)))
      memcpy(entry.parsers[which].bytes, hash.data, hash.size);
  }
  expr_get_pool(in, &entry.proof.exprs);
  WIRE_EACH_ITEM (in)
    get_invariant(in, &entry.proof);
  VECTOR_PUSH(&file->entries, entry);
}

static bool get_file(wire_reader *in, position where, certificate_file *file, diagnostics *log) {
  const size_t items = wire_get_array(in);
  const char *magic = wire_get_string(in, &file->names);
  if (!magic || strcmp(magic, MAGIC) != 0)
    return diagnostics_fail(log, where, "this is not a Leapwise certificate");
  const uint64_t version = wire_get_uint(in);
  if (!in->failed && version != CERTIFICATE_VERSION)
    return diagnostics_fail(log, where,
                            "the certificate has format version %" PRIu64
                            ", and this release reads version %d",
                            version, CERTIFICATE_VERSION);
  wire_require(in, items == FILE_ITEMS);
  WIRE_EACH_ITEM (in) {
    VECTOR_PUSH(&file->property, wire_get_string(in, &file->names));
    wire_require(in, VECTOR_LAST(&file->property));
  }
  WIRE_EACH_ITEM (in)
    get_entry(in, file);
  return wire_finished(in) ||
         diagnostics_fail(log, where, "the certificate is cut short or damaged, at byte %zu of %zu",
                          in->offset, in->size);
}

bool certificate_file_decode(byte_view data, const char *path, certificate_file *file,
                             diagnostics *log) {
  wire_reader in = wire_read(data.data, data.size);
  const bool decoded = get_file(&in, (position){path, 0, 0}, file, log);
  if (!decoded)
    certificate_file_free(file);
  return decoded;
}

void certificate_file_free(certificate_file *file) {
  VECTOR_EACH (entry, &file->entries)
    certificate_free(&entry->proof);
  VECTOR_FREE(&file->entries);
  VECTOR_FREE(&file->property);
  arena_free(&file->names);
}
