/* From a TCAM table to an automaton, expanded from the start.
 *
 * A *step* is a table state with its lookup offsets. It becomes a state that needs only the bytes
 * that its rows care about. Where those rows advance by different amounts, the state consumes
 * nothing and leads to *advances*, which consume and go on. */
#include "frontend/parsergen/parsergen.h"
#include "frontend/parsergen/table.h"
#include "frontend/parsergen/ternary.h"

#include <inttypes.h>
#include <string.h>

/* What counts as one transition towards the limit, in searches for rows and in guards. */
enum { PROBES_PER_TRANSITION = 64, NODES_PER_TRANSITION = 8 };

/* A state's identity: STEP, the table state and the offsets; or ADVANCE, a row and its target. */
enum { STEP, ADVANCE };

typedef struct {
  const tcam_table *table;
  automaton *parser;
  interner identities; /* Numbered as the automaton's states. */
  interner state_masks, state_patterns;
  VECTOR(index_list) rows_of_pattern;
  index_list identity, rows; /* Scratch. */
  size_t work;
  uint32_t idle_steps; /* Those with a row that does not advance. */
  bool reaches_done;
} lowering;

static const uint8_t *match_at(const tcam_table *table, size_t list) {
  return table->match_bytes.items + list;
}

static uint32_t state_part(const tcam_table *table, size_t list) {
  uint32_t part = 0;
  for (size_t i = 0; i < table->state_bytes; i++)
    part = part << 8 | match_at(table, list)[i];
  return part;
}

static const uint8_t *word_part(const tcam_table *table, size_t list, size_t lookup) {
  return match_at(table, list) + table->state_bytes + lookup * table->word_bytes;
}

static void index_rows(lowering *l) {
  for (uint32_t number = 0; number < l->table->rows.count; number++) {
    const table_row *row = &l->table->rows.items[number];
    const uint32_t mask = state_part(l->table, row->mask);
    const uint32_t pattern[] = {mask, state_part(l->table, row->value) & mask};
    interner_add(&l->state_masks, &mask, sizeof mask);
    const uint32_t index = interner_add(&l->state_patterns, pattern, sizeof pattern);
    if (index == l->rows_of_pattern.count)
      VECTOR_PUSH(&l->rows_of_pattern, (index_list){0});
    VECTOR_PUSH(&l->rows_of_pattern.items[index], number);
  }
}

static bool matches_any_bytes(const tcam_table *table, const table_row *row) {
  for (size_t i = 0; i < table->lookups * table->word_bytes; i++)
    if (word_part(table, row->mask, 0)[i])
      return false;
  return true;
}

/* Lists the rows for a table state in file order, up to the first that always matches. Returns
 * whether there is such a row. */
static bool find_rows(lowering *l, uint32_t table_state) {
  l->rows.count = 0;
  for (uint32_t i = 0; i < l->state_masks.keys.count; i++) {
    uint32_t pattern[2];
    memcpy(pattern, interner_key(&l->state_masks, i).data, sizeof pattern[0]);
    pattern[1] = table_state & pattern[0];
    const uint32_t index = interner_find(&l->state_patterns, pattern, sizeof pattern);
    if (index < l->rows_of_pattern.count)
      VECTOR_EACH (number, &l->rows_of_pattern.items[index])
        VECTOR_PUSH(&l->rows, *number);
  }
  l->work += l->state_masks.keys.count / PROBES_PER_TRANSITION + l->rows.count + 1;
  VECTOR_SORT(&l->rows, index_compare);
  for (size_t i = 0; i < l->rows.count; i++)
    if (matches_any_bytes(l->table, &l->table->rows.items[l->rows.items[i]])) {
      l->rows.count = i + 1;
      return true;
    }
  return false;
}

static uint32_t step_state(lowering *l, uint32_t table_state, size_t first_offset) {
  l->identity.count = 0;
  VECTOR_PUSH(&l->identity, STEP);
  VECTOR_PUSH(&l->identity, table_state);
  for (size_t i = 0; i < l->table->lookups; i++)
    VECTOR_PUSH(&l->identity, l->table->offsets.items[first_offset + i]);
  return interner_add(&l->identities, l->identity.items, l->identity.count * sizeof(uint32_t));
}

static state advance_state(const lowering *l, const table_row *row, uint32_t target) {
  state at = {.name = arena_format(&l->parser->names, "advance %" PRIu32, row->advance),
              .where = row->where,
              .is_continuation = true,
              .need = 8 * row->advance,
              .consume = 8 * row->advance};
  VECTOR_PUSH(&at.transitions, (transition){NO_EXPR, target, at.where, NULL, NULL});
  return at;
}

static expr row_guard(const lowering *l, const table_row *row, const uint32_t *offsets) {
  const tcam_table *table = l->table;
  expr_pool *pool = &l->parser->exprs;
  expr guard = NO_EXPR;
  mpz_t value, mask;
  mpz_inits(value, mask, NULL);
  for (size_t i = 0; i < table->lookups; i++) {
    mpz_import(mask, table->word_bytes, 1, 1, 0, 0, word_part(table, row->mask, i));
    mpz_import(value, table->word_bytes, 1, 1, 0, 0, word_part(table, row->value, i));
    const uint32_t end = 8 * (offsets[i] + (uint32_t)table->word_bytes);
    guard = ternary_both(pool, guard, ternary_match(pool, end, value, mask));
  }
  mpz_clears(value, mask, NULL);
  return guard;
}

static bool is_cared_for(const lowering *l, size_t lookup, uint32_t byte) {
  VECTOR_EACH (number, &l->rows)
    if (word_part(l->table, l->table->rows.items[*number].mask, lookup)[byte])
      return true;
  return false;
}

static void branch_on_lookup(const lowering *l, size_t lookup, uint32_t offset, state *at) {
  uint32_t first = 0, end = (uint32_t)l->table->word_bytes;
  while (first < end && !is_cared_for(l, lookup, first))
    first++;
  while (first < end && !is_cared_for(l, lookup, end - 1))
    end--;
  if (first == end)
    return;
  first += offset;
  end += offset;
  arena *names = &l->parser->names;
  const char *label = end - first == 1
                          ? arena_format(names, "byte +%" PRIu32, first)
                          : arena_format(names, "bytes +%" PRIu32 "..%" PRIu32, first, end - 1);
  VECTOR_PUSH(&at->keys, (branch_key){label, expr_leaf(&l->parser->exprs, EXPR_PACKET, LEFT,
                                                       8 * first, 8 * (end - first))});
  if (8 * end > at->need)
    at->need = 8 * end;
}

/* The advance that all the step's rows have; else 0. */
static uint32_t common_advance(const lowering *l) {
  const uint32_t advance = l->table->rows.items[l->rows.items[0]].advance;
  VECTOR_EACH (number, &l->rows)
    if (l->table->rows.items[*number].advance != advance)
      return 0;
  return advance;
}

static uint32_t row_target(lowering *l, const table_row *row, uint32_t table_state,
                           bool has_advanced) {
  const uint32_t next =
      (table_state & ~row->next_state_mask) | (row->next_state & row->next_state_mask);
  const bool is_done = next == l->table->done_state;
  l->reaches_done |= is_done;
  const uint32_t target = is_done ? STATE_ACCEPT : step_state(l, next, row->next_lookups);
  const uint32_t identity[] = {ADVANCE, (uint32_t)(row - l->table->rows.items), target};
  return has_advanced || !row->advance ? target
                                       : interner_add(&l->identities, identity, sizeof identity);
}

static state expand_step(lowering *l, uint32_t table_state, const uint32_t *offsets) {
  const tcam_table *table = l->table;
  arena *names = &l->parser->names;
  const bool always_matches = find_rows(l, table_state);
  state at = {.name = arena_format(names, "state %" PRIu32, table_state),
              .where = l->rows.count ? table->rows.items[l->rows.items[0]].where : table->where};
  at.need = at.consume = always_matches ? 8 * common_advance(l) : 0;
  for (size_t lookup = 0; lookup < table->lookups; lookup++)
    branch_on_lookup(l, lookup, offsets[lookup], &at);
  bool may_idle = false;
  VECTOR_EACH (number, &l->rows) {
    const table_row *row = &table->rows.items[*number];
    may_idle |= row->advance == 0;
    const char *label = arena_format(names, "row at line %" PRIu32, row->where.line);
    VECTOR_PUSH(&at.transitions, (transition){row_guard(l, row, offsets),
                                              row_target(l, row, table_state, at.consume > 0),
                                              row->where, NULL, label});
  }
  if (!always_matches)
    VECTOR_PUSH(&at.transitions, (transition){NO_EXPR, STATE_REJECT, at.where, "miss", NULL});
  l->idle_steps += may_idle;
  return at;
}

static bool expand(lowering *l, diagnostics *log) {
  step_state(l, 0, 0);
  while (l->parser->states.count < l->identities.keys.count) {
    const byte_view key = interner_key(&l->identities, (uint32_t)l->parser->states.count);
    uint32_t *identity = memory_copy(key.data, key.size);
    VECTOR_PUSH(&l->parser->states,
                identity[0] == STEP
                    ? expand_step(l, identity[1], identity + 2)
                    : advance_state(l, &l->table->rows.items[identity[1]], identity[2]));
    free(identity);
    if (l->work > PARSERGEN_MAX_TRANSITIONS ||
        l->parser->exprs.nodes.count / NODES_PER_TRANSITION > PARSERGEN_MAX_TRANSITIONS)
      return diagnostics_fail(log, l->table->where, "the table expands to more than %d transitions",
                              PARSERGEN_MAX_TRANSITIONS);
  }
  return true;
}

bool table_lower(const tcam_table *table, automaton *parser, diagnostics *log) {
  lowering l = {.table = table, .parser = parser};
  index_rows(&l);
  const bool expanded = expand(&l, log);
  if (expanded && !l.reaches_done)
    diagnostics_warn(log, table->where,
                     "no row leads to state %" PRIu32 ", so the table accepts nothing; if its last "
                     "state is another, give --done-state",
                     table->done_state);
  /* At one cursor a step always takes the same row. So a run that goes round more often than there
   * are idle steps has met one of them twice, and never ends. */
  if (expanded)
    automaton_finish(parser, l.idle_steps + 1, "loop");
  VECTOR_EACH (rows, &l.rows_of_pattern)
    VECTOR_FREE(rows);
  VECTOR_FREE(&l.rows_of_pattern);
  VECTOR_FREE(&l.identity);
  VECTOR_FREE(&l.rows);
  interner_free(&l.identities);
  interner_free(&l.state_masks);
  interner_free(&l.state_patterns);
  return expanded;
}
