/* Runs the system's cpp, without a shell, on copies of the files that are held in memory. */
#include "core/base/characters.h"
#include "core/base/usage.h"
#include "frontend/p4/bounds.h"
#include "frontend/p4/preprocess/preprocess.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CPP_MAX_MEMORY_BYTES = 1 << 30, MESSAGE_BYTES = 16384 };
static const char unreadable_tag[] = "#error leapwise_unreadable ";

typedef struct {
  const p4_file_set *set;
  const load_options *options;
  VECTOR(int) copies; /* A descriptor for each file. */
  int messages, output[2];
  pid_t child;
  arena strings;
  diagnostics *log;
} cpp_run;

static position whole_program(const cpp_run *run) {
  return (position){run->set->files.items[0].path, 0, 0};
}

static bool fail_with(const cpp_run *run, int cause) {
  return diagnostics_fail(run->log, whole_program(run),
                          "cannot run the C preprocessor 'cpp', which this program needs: %s",
                          strerror(cause));
}

static void compose_copy(const cpp_run *run, size_t number, bytes *text) {
  const p4_file *file = &run->set->files.items[number];
  text_append(text, "%s", number ? "" : run->set->definitions);

  text_append(text, "#line 1 \"%zu\"\n", number);
  size_t copied = 0;
  for (size_t i = 0; i < file->includes.count; i++) {
    const p4_include *wanted = &file->includes.items[i];
    bytes_append(text, file->text + copied, wanted->start - copied);
    copied = wanted->end;
    if (wanted->file < run->copies.count)
      text_append(text, "#include \"/dev/fd/%d\"", run->copies.items[wanted->file]);
    else
      text_append(text, "%s%zu", unreadable_tag, i);
  }
  bytes_append(text, file->text + copied, strlen(file->text + copied));
}

static bool write_all(const cpp_run *run, int descriptor, const bytes *text) {
  for (size_t written = 0; written < text->count;) {
    const ssize_t step = write(descriptor, text->items + written, text->count - written);
    if (step < 0 && errno != EINTR)
      return fail_with(run, errno);
    written += step > 0 ? (size_t)step : 0;
  }
  return true;
}

static bool make_copies(cpp_run *run) {
  for (size_t i = 0; i < run->set->files.count; i++) {
    VECTOR_PUSH(&run->copies, memfd_create("p4", MFD_CLOEXEC));
    if (VECTOR_LAST(&run->copies) < 0)
      return fail_with(run, errno);
  }
  bool made = true;
  for (size_t i = 0; made && i < run->copies.count; i++) {
    bytes text = {0};
    compose_copy(run, i, &text);
    made = write_all(run, run->copies.items[i], &text);
    VECTOR_FREE(&text);
  }
  return made;
}

typedef VECTOR(char *) word_list;

/* With "./" in front, cpp cannot take a path for an option, a response file or a system root. */
static void add_folder(cpp_run *run, word_list *words, const char *flag, const char *path,
                       size_t length) {
  VECTOR_PUSH(words, arena_format(&run->strings, "%s", flag));
  VECTOR_PUSH(words,
              arena_format(&run->strings, "%s%.*s", *path == '/' ? "" : "./", (int)length, path));
}

static void compose_command(cpp_run *run, word_list *words) {
  static const char *const fixed[] = {"cpp", "-undef", "-nostdinc",
                                      "-w",  "-x",     "assembler-with-cpp"};
  for (size_t i = 0; i < COUNT_OF(fixed); i++)
    VECTOR_PUSH(words, arena_format(&run->strings, "%s", fixed[i]));
  if (run->set->has_computed_include) { /* Only cpp can tell which file a macro names. */
    const char *path = whole_program(run).file, *slash = strrchr(path, '/');
    add_folder(run, words, "-iquote", path, slash ? (size_t)(slash + 1 - path) : 0);
    VECTOR_EACH (folder, &run->options->include_directories)
      add_folder(run, words, "-I", *folder, strlen(*folder));
  }
  VECTOR_PUSH(words, arena_format(&run->strings, "/dev/fd/%d", run->copies.items[0]));
  VECTOR_PUSH(words, NULL);
}

/* The child leads a process group, so that the compiler that it starts can be ended with it. Its
 * environment is bare, because CPATH and the like would change the result. */
static int spawn(cpp_run *run, char *const *command) {
  const char *search_path = getenv("PATH");
  char *const environment[] = {
      arena_format(&run->strings, "LC_ALL=C"),
      arena_format(&run->strings, "PATH=%s", search_path ? search_path : "/usr/bin:/bin"), NULL};
  posix_spawn_file_actions_t actions;
  posix_spawnattr_t attributes;
  posix_spawn_file_actions_init(&actions);
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  VECTOR_EACH (copy, &run->copies)
    posix_spawn_file_actions_adddup2(&actions, *copy, *copy);
  posix_spawn_file_actions_adddup2(&actions, run->output[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, run->messages, STDERR_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  const int cause =
      posix_spawnp(&run->child, command[0], &actions, &attributes, command, environment);
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  return cause;
}

static void limit_child(pid_t child) {
  const rlim_t seconds = (rlim_t)P4_MAX_PREPROCESS_SECONDS + 1;
  prlimit(child, RLIMIT_AS, &(struct rlimit){CPP_MAX_MEMORY_BYTES, CPP_MAX_MEMORY_BYTES}, NULL);
  prlimit(child, RLIMIT_CPU, &(struct rlimit){seconds, seconds}, NULL);
}

static bool start(cpp_run *run) {
  run->messages = memfd_create("messages", MFD_CLOEXEC);
  if (run->messages < 0 || pipe2(run->output, O_CLOEXEC) != 0)
    return fail_with(run, errno);
  word_list command = {0};
  compose_command(run, &command);
  const int cause = spawn(run, command.items);
  VECTOR_FREE(&command);
  close(run->output[1]);
  if (cause)
    return fail_with(run, cause);
  limit_child(run->child);
  return true;
}

static bool collect_output(const cpp_run *run, bytes *output) {
  const double deadline = usage_wall_seconds() + P4_MAX_PREPROCESS_SECONDS;
  while (output->count <= P4_MAX_TEXT_BYTES) {
    const double left = deadline - usage_wall_seconds();
    if (left <= 0)
      return diagnostics_fail(run->log, whole_program(run),
                              "preprocessing takes more than %d seconds",
                              P4_MAX_PREPROCESS_SECONDS);
    if (poll(&(struct pollfd){run->output[0], POLLIN, 0}, 1, (int)(left * 1000) + 1) <= 0)
      continue;
    uint8_t block[16384];
    const ssize_t size = read(run->output[0], block, sizeof block);
    if (size == 0)
      return true;
    if (size < 0 && errno != EINTR)
      return fail_with(run, errno);
    bytes_append(output, block, size > 0 ? (size_t)size : 0);
  }
  return diagnostics_fail(run->log, whole_program(run), "the program expands to more than %d MiB",
                          P4_MAX_TEXT_BYTES >> 20);
}

/* `line` is "FILE:LINE:COLUMN: error: MESSAGE", cut before `message`. */
static bool report_at(const cpp_run *run, char *line, const char *message) {
  char *rest = line + strcspn(line, ":");
  const p4_file *file = p4_file_by_cpp_name(run->set, line, (size_t)(rest - line));
  position where = {file ? file->path : line, 0, 0};
  where.line = *rest == ':' ? (uint32_t)strtoul(rest + 1, &rest, 10) : 0;
  where.column = *rest == ':' ? (uint32_t)strtoul(rest + 1, NULL, 10) : 0;
  line[strcspn(line, ":")] = '\0';
  if (file && !strncmp(message, unreadable_tag, strlen(unreadable_tag))) {
    const size_t number = strtoul(message + strlen(unreadable_tag), NULL, 10);
    const p4_include *wanted = number < file->includes.count ? &file->includes.items[number] : NULL;
    if (wanted && wanted->failure)
      return diagnostics_fail(run->log, wanted->where, "%s", wanted->failure);
  }
  if (!where.line || !strncmp(line, "/dev/fd/", strlen("/dev/fd/")))
    where = whole_program(run);
  return diagnostics_fail(run->log, where, "%s", message);
}

static bool report_failure(const cpp_run *run) {
  char text[MESSAGE_BYTES] = {0};
  char *rest = pread(run->messages, text, sizeof text - 1, 0) > 0 ? text : NULL;
  for (char *line; (line = strsep(&rest, "\n"));) {
    const char *tag = strstr(line, "error: ");
    if (tag)
      return report_at(run, line, tag + strlen("error: "));
  }
  return diagnostics_fail(run->log, whole_program(run),
                          "the C preprocessor failed; macros may need at most %d MiB to expand",
                          CPP_MAX_MEMORY_BYTES >> 20);
}

static bool finish(const cpp_run *run, bytes *output) {
  const bool collected = collect_output(run, output);
  if (!collected)
    kill(-run->child, SIGKILL);
  int status = 0;
  while (waitpid(run->child, &status, 0) < 0)
    if (errno != EINTR)
      return fail_with(run, errno);
  return collected && (status == 0 || report_failure(run));
}

bool p4_run_cpp(const p4_file_set *set, const load_options *options, bytes *output,
                diagnostics *log) {
  cpp_run run = {.set = set, .options = options, .messages = -1, .output = {-1, -1}, .log = log};
  const bool done = make_copies(&run) && start(&run) && finish(&run, output);
  VECTOR_PUSH(&run.copies, run.messages);
  VECTOR_PUSH(&run.copies, run.output[0]);
  VECTOR_EACH (descriptor, &run.copies)
    if (*descriptor >= 0)
      close(*descriptor);
  VECTOR_FREE(&run.copies);
  arena_free(&run.strings);
  return done;
}
