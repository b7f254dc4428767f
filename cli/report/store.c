#include "cli/report/store.h"

#include "cli/packet_text.h"
#include "core/base/characters.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_NAME_COLUMN = 48 };

final_store store_open(const automaton *parser, const trace *run) {
  final_store store = {.parser = parser,
                       .run = run,
                       .last_write = memory_zeroed(parser->variables.count, sizeof(size_t))};
  evaluator_restart_after(&store.values, parser, run);
  for (size_t i = 0; i < run->steps.count; i++)
    if (run->steps.items[i].transition != NO_INDEX)
      VECTOR_EACH (change, &parser->states.items[run->steps.items[i].state].updates)
        store.last_write[change->variable] = i + 1;
  return store;
}

void store_close(final_store *store) {
  evaluator_free(&store->values);
  expr_walk_free(&store->scratch);
  free(store->last_write);
}

uint32_t store_value(final_store *store, const field *named, mpz_ptr value) {
  const uint32_t width = expr_width(&store->parser->exprs, named->value);
  uint32_t used = width;
  if (named->length != NO_EXPR) {
    const mpz_srcptr length = evaluator_value(&store->values, named->length);
    used = mpz_cmp_ui(length, width) < 0 ? (uint32_t)mpz_get_ui(length) : width;
  }
  mpz_fdiv_q_2exp(value, evaluator_value(&store->values, named->value), width - used);
  return used;
}

bool store_is_present(final_store *store, const field *named) {
  return named->kind == FIELD_VALIDITY || evaluator_holds(&store->values, named->valid);
}

const state *store_last_writer(final_store *store, const field *named) {
  const automaton *parser = store->parser;
  expr_walk_restart(&store->scratch);
  expr_walk_add(&store->scratch, &parser->exprs, named->value);
  size_t latest = 0;
  VECTOR_EACH (id, &store->scratch.order) {
    const expr_node *node = expr_at(&parser->exprs, *id);
    if (node->op == EXPR_VARIABLE && store->last_write[node->index] > latest)
      latest = store->last_write[node->index];
  }
  return latest ? &parser->states.items[store->run->steps.items[latest - 1].state] : NULL;
}

static const char *member_name(const field *named, mpz_srcptr value) {
  VECTOR_EACH (member, &named->members)
    if (mpz_cmp_ui(value, member->code) == 0)
      return member->name;
  return NULL;
}

char *store_describe_value(const field *named, mpz_srcptr value, uint32_t width, bool whole) {
  if (named->kind == FIELD_BOOL || named->kind == FIELD_VALIDITY)
    return string_copy(mpz_sgn(value) ? "true" : "false");
  const char *member = member_name(named, value);
  if (member && named->kind == FIELD_ENUM)
    return string_copy(member);
  char *hex = (whole ? value_hex : value_hex_brief)(value, width);
  bytes text = {0};
  text_append(&text, "%s", width ? hex : "empty");
  free(hex);
  if (named->kind == FIELD_VARBIT && width)
    text_append(&text, " (%" PRIu32 " bit%s)", width, plural(width));
  if (member)
    text_append(&text, " (%s)", member);
  else if (named->is_signed && width && width <= 64 && mpz_tstbit(value, width - 1))
    text_append(&text, " (-%" PRIu64 ")", -mpz_get_ui(value) & UINT64_MAX >> (64 - width));
  return text_take(&text);
}

char *store_describe(final_store *store, const field *named, bool whole) {
  if (!store_is_present(store, named))
    return string_copy("in an invalid header");
  mpz_t value;
  mpz_init(value);
  const uint32_t width = store_value(store, named, value);
  char *text = store_describe_value(named, value, width, whole);
  mpz_clear(value);
  return text;
}

/* The length of "hdr.ipv4" in "hdr.ipv4.isValid()". */
static int header_name_length(const field *validity) {
  const char *dot = strrchr(validity->name, '.');
  return (int)(dot ? (size_t)(dot - validity->name) : strlen(validity->name));
}

static bool is_listed(final_store *store, const field *named, bool whole) {
  if (named->kind == FIELD_VALIDITY || named->valid != NO_EXPR)
    return evaluator_holds(&store->values,
                           named->kind == FIELD_VALIDITY ? named->value : named->valid);
  const bool is_nonzero = evaluator_holds(&store->values, named->value);
  return whole || is_nonzero || store_last_writer(store, named);
}

void store_print(const printer *out, final_store *store, bool whole) {
  size_t column = 0;
  VECTOR_EACH (named, &store->parser->fields) {
    const size_t width = is_listed(store, named, whole) ? printed_width(named->name) : 0;
    if (width > column && width <= MAX_NAME_COLUMN && named->kind != FIELD_VALIDITY)
      column = width;
  }
  VECTOR_EACH (named, &store->parser->fields) {
    if (!is_listed(store, named, whole))
      continue;
    if (named->kind == FIELD_VALIDITY) {
      print_styled(out, STYLE_STRONG, "  %.*s", header_name_length(named), named->name);
      print_line(out, " is valid");
      continue;
    }
    char *value = store_describe(store, named, whole);
    print_line(out, "  %s%-*s = %s", named->valid == NO_EXPR ? "" : "  ", (int)column, named->name,
               value);
    free(value);
  }
}

char *store_valid_headers(final_store *store) {
  bytes text = {0};
  VECTOR_EACH (named, &store->parser->fields)
    if (named->kind == FIELD_VALIDITY && is_listed(store, named, false))
      text_append(&text, "%s%.*s", text.count ? " " : "", header_name_length(named), named->name);
  return text_take(&text);
}

json_t *store_members_json(final_store *store) {
  json_t *object = json_object();
  VECTOR_EACH (named, &store->parser->fields) {
    if (!named->members.count || !store_is_present(store, named))
      continue;
    const char *member = member_name(named, evaluator_value(&store->values, named->value));
    if (member)
      json_object_set_new(object, named->name, json_string(member));
  }
  return object;
}

json_t *store_json(final_store *store) {
  json_t *object = json_object();
  mpz_t value;
  mpz_init(value);
  VECTOR_EACH (named, &store->parser->fields)
    if (store_is_present(store, named)) {
      const uint32_t width = store_value(store, named, value);
      json_put_value(object, named->name, value, width);
    }
  mpz_clear(value);
  return object;
}
