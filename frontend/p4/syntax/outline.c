/* Finds where each top-level declaration starts and ends, and its name, by matching brackets. */
#include "frontend/p4/syntax/grammar.h"

#include <string.h>

typedef struct {
  p4_program *program;
  const p4_token *at;
  diagnostics *log;
} outliner;

static const char declaration_words[] =
    "header header_union struct enum const typedef extern parser control package action";

static bool is_opening(const p4_token *token) {
  return token->kind == P4_TOKEN_SIGN && strchr("([{", *token->text);
}

static bool is_closing(const p4_token *token) {
  return token->kind == P4_TOKEN_SIGN && strchr(")]}", *token->text);
}

static bool closes(const p4_token *closing, const p4_token *opening) {
  return *closing->text == (*opening->text == '(' ? ')' : *opening->text + 2);
}

const p4_token *p4_skip_brackets(const p4_token *opening, diagnostics *log) {
  VECTOR(const p4_token *) open = {0};
  VECTOR_PUSH(&open, opening);
  const p4_token *at = opening + 1;
  for (; open.count && at->kind != P4_TOKEN_END; at++) {
    if (is_opening(at))
      VECTOR_PUSH(&open, at);
    else if (is_closing(at) && !closes(at, VECTOR_LAST(&open)))
      break;
    else if (is_closing(at))
      open.count--;
  }
  if (open.count) {
    const p4_token *unclosed = VECTOR_LAST(&open);
    diagnostics_set_error(log, unclosed->where, "this '%c' is never closed", *unclosed->text);
    at = NULL;
  }
  VECTOR_FREE(&open);
  return at;
}

static bool share_line(const p4_token *first, const p4_token *second) {
  return second->kind != P4_TOKEN_END && first->where.line == second->where.line &&
         first->where.file == second->where.file;
}

bool p4_is_pragma(const p4_token *at) {
  return p4_token_is(&at[1], "pragma") && at[2].kind == P4_TOKEN_WORD && share_line(at, &at[2]);
}

const p4_token *p4_skip_annotation(const p4_token *at, diagnostics *log) {
  if (at[1].kind != P4_TOKEN_WORD) {
    diagnostics_set_error(log, at[1].where, "expected an annotation's name after '@'");
    return NULL;
  }
  if (p4_is_pragma(at)) {
    const p4_token *end = at;
    while (share_line(at, end))
      end++;
    return end;
  }
  return p4_token_among(&at[2], "( [") ? p4_skip_brackets(&at[2], log) : &at[2];
}

static bool is_p4_14(const p4_token *at) {
  if (at[0].kind != P4_TOKEN_WORD || at[1].kind != P4_TOKEN_WORD)
    return false;
  if (p4_token_among(at, "header metadata") && at[2].kind == P4_TOKEN_WORD)
    return true;
  return p4_token_is(&at[2], "{") &&
         p4_token_among(at, "header_type parser control table field_list field_list_calculation "
                            "calculated_field counter meter register action_profile");
}

/* The first of `ends` outside brackets, and outside <...> too if it is '('. */
static const p4_token *find_end(const outliner *self, const char *ends) {
  int angles = 0;
  const p4_token *at = self->at;
  while (at && !(p4_token_among(at, ends) && (angles <= 0 || !p4_token_is(at, "(")))) {
    const bool starts_another = at > self->at + 1 && p4_token_among(at, declaration_words);
    if (at->kind == P4_TOKEN_END || is_closing(at) || starts_another || p4_token_is(at, ";")) {
      diagnostics_set_error(self->log, at->where, "expected '%c' before %s", *ends,
                            p4_describe_token(&self->program->storage, at));
      return NULL;
    }
    angles += p4_token_is(at, "<") - p4_token_is(at, ">");
    at = is_opening(at) ? p4_skip_brackets(at, self->log) : at + 1;
  }
  return at;
}

/* Moves past the declaration, and returns the token that ended it: ';' or a body's '{'. */
static const p4_token *pass_declaration(outliner *self, const char *ends) {
  const p4_token *end = find_end(self, ends);
  if (!end)
    return NULL;
  self->at = is_opening(end) ? p4_skip_brackets(end, self->log) : end + 1;
  return self->at ? end : NULL;
}

static const p4_token *name_before_parameters(const p4_token *start, const p4_token *parenthesis) {
  const p4_token *at = parenthesis - 1;
  if (p4_token_is(at, ">")) {
    while (at > start && !p4_token_is(at, "<"))
      at--;
    at -= at > start;
  }
  return at;
}

/* An extern, a function or an instance. */
static bool outline_callable(outliner *self, p4_declaration *found) {
  const p4_token *start = self->at;
  const bool is_extern = p4_token_is(start, "extern");
  const p4_token *opening = find_end(self, is_extern ? "( { ;" : "(");
  const p4_token *after = opening;
  if (opening && p4_token_is(opening, "("))
    after = p4_skip_brackets(opening, self->log);
  if (!after)
    return false;
  const bool is_function = after != opening && (is_extern || p4_token_is(after, "{"));
  found->kind = is_function ? P4_FUNCTION : is_extern ? P4_EXTERN : P4_INSTANCE;
  found->name = is_function ? name_before_parameters(start, opening)
                : is_extern ? start + 1
                            : after;
  return pass_declaration(self, found->kind == P4_INSTANCE ? ";" : "; {");
}

static bool outline_declaration(outliner *self, p4_declaration *found) {
  static const struct {
    const char *word, *ends;
    p4_node_kind kind;
  } forms[] = {{"header", "{", P4_HEADER},     {"header_union", "{", P4_UNION},
               {"struct", "{", P4_STRUCT},     {"enum", "{", P4_ENUM},
               {"typedef", ";", P4_TYPEDEF},   {"type", ";", P4_TYPEDEF},
               {"const", ";", P4_CONSTANT},    {"parser", "{ ;", P4_PARSER},
               {"control", "{ ;", P4_SKIPPED}, {"action", "{", P4_SKIPPED},
               {"package", ";", P4_PACKAGE},   {"match_kind", "{", P4_SKIPPED}};
  const p4_token *start = self->at;
  if (p4_token_is(start, "error") && p4_token_is(start + 1, "{")) {
    *found = (p4_declaration){.kind = P4_ERRORS, .start = found->start, .name = start};
    return pass_declaration(self, "{");
  }
  size_t form = 0;
  while (form < COUNT_OF(forms) && !p4_token_is(start, forms[form].word))
    form++;
  if (form == COUNT_OF(forms))
    return outline_callable(self, found);
  found->kind = forms[form].kind;
  const p4_token *equals = found->kind == P4_CONSTANT ? find_end(self, "=") : start;
  const p4_token *end = equals ? pass_declaration(self, forms[form].ends) : NULL;
  if (!end)
    return false;
  found->name = p4_token_is(start, "match_kind") ? start : start + 1;
  if (found->kind == P4_CONSTANT)
    found->name = equals - 1;
  else if (found->kind == P4_ENUM || found->kind == P4_TYPEDEF)
    found->name = end - 1;
  else if (found->kind == P4_PARSER && p4_token_is(end, ";"))
    found->kind = P4_PARSER_TYPE;
  return true;
}

static bool record(const outliner *self, p4_declaration found) {
  p4_program *program = self->program;
  if (found.name->kind != P4_TOKEN_WORD)
    return diagnostics_fail(self->log, found.name->where, "expected a name before %s",
                            p4_describe_token(&program->storage, found.name));
  const uint32_t name = interner_add(&program->names, found.name->text, found.name->length);
  if (name == program->latest.count)
    VECTOR_PUSH(&program->latest, NO_INDEX);
  found.namesake = program->latest.items[name];
  program->latest.items[name] = (uint32_t)program->declarations.count;
  VECTOR_PUSH(&program->declarations, found);
  return true;
}

static bool outline_next(outliner *self) {
  p4_declaration found = {.start = self->at};
  while (self->at && p4_token_is(self->at, "@"))
    self->at = p4_skip_annotation(self->at, self->log);
  if (!self->at)
    return false;
  if (self->at == self->program->tokens.items && p4_token_is(self->at, "..") &&
      p4_token_is(self->at + 1, "/"))
    return diagnostics_fail(self->log, self->at->where,
                            "this file holds a path instead of a program; it may be a symbolic "
                            "link that was checked out as text");
  if (self->at->kind != P4_TOKEN_WORD && !p4_token_is(self->at, "."))
    return diagnostics_fail(self->log, self->at->where, "expected a declaration before %s",
                            p4_describe_token(&self->program->storage, self->at));
  if (is_p4_14(self->at))
    return diagnostics_fail(self->log, self->at->where,
                            "this is P4-14, and only P4-16 is read; convert it with "
                            "'p4test --std p4-14 --pp NEW.p4 OLD.p4'");
  return outline_declaration(self, &found) && record(self, found);
}

bool p4_program_read(const char *path, const char *text, p4_program *program, diagnostics *log) {
  program->path = path;
  if (!p4_lex(path, text, &program->storage, &program->tokens, log))
    return false;
  outliner self = {program, program->tokens.items, log};
  while (self.at->kind != P4_TOKEN_END) {
    if (p4_token_is(self.at, ";"))
      self.at++;
    else if (!outline_next(&self))
      return false;
  }
  return true;
}

uint32_t p4_program_find(const p4_program *program, const char *name, size_t length) {
  const uint32_t number = interner_find(&program->names, name, length);
  return number < program->latest.count ? program->latest.items[number] : NO_INDEX;
}

void p4_program_free(p4_program *program) {
  VECTOR_FREE(&program->tokens);
  VECTOR_FREE(&program->declarations);
  VECTOR_FREE(&program->latest);
  interner_free(&program->names);
  arena_free(&program->storage);
}
