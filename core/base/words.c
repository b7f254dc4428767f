#include "core/base/words.h"

#include <string.h>

typedef struct {
  const char *next;
  char *end; /* Of the words written so far. */
} splitter;

static bool is_blank(char letter) {
  return letter && strchr(" \t\r\n", letter);
}

static bool at_continuation(const char *text) {
  return text[0] == '\\' && text[1] == '\n';
}

static bool skip_to_word(splitter *split) {
  while (is_blank(*split->next) || at_continuation(split->next))
    split->next++;
  return *split->next;
}

static bool escapes(char quote, char letter) {
  return !quote || (quote == '"' && letter && strchr("\"\\$`\n", letter));
}

/* Returns why the word is malformed, or NULL. */
static const char *take_word(splitter *split) {
  char quote = 0;
  while (*split->next && (quote || !is_blank(*split->next))) {
    const char letter = *split->next++;
    if (letter == '\\' && escapes(quote, *split->next)) {
      const char escaped = *split->next++;
      if (!escaped)
        return "a backslash ends the text";
      if (escaped != '\n')
        *split->end++ = escaped;
    } else if (letter == quote) {
      quote = 0;
    } else if (!quote && (letter == '"' || letter == '\'')) {
      quote = letter;
    } else {
      *split->end++ = letter;
    }
  }
  *split->end++ = '\0';
  return quote ? "a quote is not closed" : NULL;
}

bool words_split(const char *text, arena *into, name_list *words, const char **why_not) {
  const size_t before = words->count;
  splitter split = {text, arena_zeroed(into, strlen(text) + 1, 1)};
  while (skip_to_word(&split)) {
    VECTOR_PUSH(words, split.end);
    const char *fault = take_word(&split);
    if (fault) {
      words->count = before;
      *why_not = fault;
      return false;
    }
  }
  return true;
}
