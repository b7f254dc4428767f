#include "proto/sweep_codec.h"

enum { SWEEP_REQUEST = 32, SWEEP_REPLY };

bool sweep_is_message(const bytes *message) {
  wire_reader in = wire_read(message->items, message->count);
  const uint64_t kind = wire_get_uint(&in);
  return kind == SWEEP_REQUEST || kind == SWEEP_REPLY;
}

void sweep_request_encode(bytes *out, const sweep_request *request) {
  wire_put_uint(out, SWEEP_REQUEST);
  wire_put_uint(out, request->row);
  wire_put_array(out, request->words.count);
  VECTOR_EACH (word, &request->words)
    wire_put_string(out, *word);
  EACH_SIDE (which) {
    wire_put_string(out, request->files[which].path);
    wire_put_uint(out, request->files[which].format);
    wire_put_string(out, request->files[which].text);
  }
  wire_put_uint(out, request->task_limit);
  wire_put_uint(out, request->memory_budget);
}

static const char *get_text(wire_reader *in, arena *into) {
  const char *text = wire_get_string(in, into);
  in->failed |= !text;
  return text;
}

bool sweep_request_decode(const bytes *message, arena *into, sweep_request *request) {
  wire_reader in = wire_read(message->items, message->count);
  *request = (sweep_request){0};
  if (wire_get_uint(&in) != SWEEP_REQUEST)
    return false;
  request->row = wire_get_u32(&in);
  for (size_t left = wire_get_array(&in); left > 0 && !in.failed; left--)
    VECTOR_PUSH(&request->words, get_text(&in, into));
  EACH_SIDE (which) {
    request->files[which].path = get_text(&in, into);
    request->files[which].format = (parser_format)wire_get_below(&in, FORMAT_TCAM + 1);
    request->files[which].text = get_text(&in, into);
  }
  request->task_limit = wire_get_uint(&in);
  request->memory_budget = wire_get_uint(&in);
  return wire_finished(&in);
}

void sweep_reply_encode(bytes *out, const sweep_reply *reply) {
  wire_put_uint(out, SWEEP_REPLY);
  wire_put_uint(out, reply->row);
  wire_put_bool(out, reply->too_large);
  wire_put_bytes(out, reply->result.data, reply->result.size);
}

bool sweep_reply_decode(const bytes *message, sweep_reply *reply) {
  wire_reader in = wire_read(message->items, message->count);
  if (wire_get_uint(&in) != SWEEP_REPLY)
    return false;
  reply->row = wire_get_u32(&in);
  reply->too_large = wire_get_bool(&in);
  reply->result = wire_get_bytes(&in);
  return wire_finished(&in);
}
