/* Allocation that cannot fail. Running out of memory is a limit, never a verdict: it ends the
 * process through the handler that main installs. Release everything here with free(). */
#ifndef LEAPWISE_CORE_BASE_MEMORY_H
#define LEAPWISE_CORE_BASE_MEMORY_H

#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define NEVER_NULL __attribute__((returns_nonnull, warn_unused_result))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The handler must not return. Without one, exhaustion aborts. Call before starting threads. */
void memory_on_exhaustion(void (*handler)(void));
_Noreturn void memory_exhausted(void);

NEVER_NULL void *memory_zeroed(size_t count, size_t size);
NEVER_NULL void *memory_resize(void *block, size_t count, size_t size);
NEVER_NULL void *memory_copy(const void *block, size_t size);

NEVER_NULL char *string_copy(const char *text);
NEVER_NULL char *string_copy_prefix(const char *text, size_t length);
NEVER_NULL char *string_format(const char *format, ...) PRINTF_LIKE(1, 2);
NEVER_NULL char *string_vformat(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

/* Many small blocks with one lifetime. A zeroed arena is empty. */
typedef struct {
  struct arena_block *newest;
} arena;

NEVER_NULL void *arena_zeroed(arena *region, size_t count, size_t size);
NEVER_NULL char *arena_copy_prefix(arena *region, const char *text, size_t length);
NEVER_NULL char *arena_format(arena *region, const char *format, ...) PRINTF_LIKE(2, 3);
void arena_free(arena *region);

#endif
