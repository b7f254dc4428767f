#include "cli/process.h"

#include "cli/command.h"

#include <fcntl.h>
#include <jansson.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

typedef enum { VERDICTS_NOWHERE, VERDICTS_AS_TEXT, VERDICTS_AS_JSON } verdict_form;

static master_requests requests;
static _Atomic verdict_form form;
static _Atomic uint32_t grace_seconds;
static atomic_bool is_ending, was_interrupted;

static void write_parts(int descriptor, const char *first, const char *second, const char *third) {
  char line[128];
  const char *end = stpcpy(stpcpy(stpcpy(line, first), second), third);
  if (write(descriptor, line, (size_t)(end - line)) < 0)
    return; /* The exit status still tells. */
}

/* Safe in a signal handler, and allocates nothing. Only the first caller prints. */
static _Noreturn void end_undecided(const char *reason) {
  if (atomic_exchange(&is_ending, true))
    sleep(1);
  else if (form == VERDICTS_AS_JSON)
    write_parts(STDOUT_FILENO, "{\"verdict\": \"undecided\", \"reason\": \"", reason, "\"}\n");
  else if (form == VERDICTS_AS_TEXT)
    write_parts(STDOUT_FILENO, "undecided: ", reason, ".\n");
  else
    write_parts(STDERR_FILENO, "leapwise: ", reason, "\n");
  _exit(STATUS_UNDECIDED);
}

static void on_stop(int number) {
  const uint32_t grace = grace_seconds;
  if (!grace || (number == SIGINT && atomic_exchange(&was_interrupted, true)))
    end_undecided("interrupted");
  if (!atomic_exchange(&requests.stop, true) && grace != PROCESS_WAITS_FOR_EVER)
    alarm(grace);
}

static void on_other_signal(int number) {
  if (number == SIGUSR1)
    atomic_store(&requests.checkpoint, true);
  if (number == SIGALRM && atomic_load(&requests.stop) && grace_seconds != PROCESS_WAITS_FOR_EVER)
    end_undecided("interrupted");
}

static void handle(int number, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaction(number, &action, NULL);
}

static void on_exhaustion(void) {
  end_undecided("out of memory");
}

static void *allocate(size_t size) {
  return memory_resize(NULL, size, 1);
}

static void *reallocate(void *block, size_t old_size, size_t size) {
  (void)old_size;
  return memory_resize(block, size, 1);
}

/* A file opened later must not take the place of a closed stream and receive what is printed.
 * Opened for reading, the stand-in fails every write. */
static void fill_closed_streams(void) {
  for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
    if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
      _exit(STATUS_BAD_INPUT);
}

master_requests *process_start(void) {
  fill_closed_streams();
  memory_on_exhaustion(on_exhaustion);
  mp_set_memory_functions(allocate, reallocate, NULL);
  json_set_alloc_funcs(allocate, free);
  handle(SIGINT, on_stop);
  handle(SIGTERM, on_stop);
  /* SIGPIPE and SIGXFSZ are to become failed writes. Children would inherit SIG_IGN. */
  const int others[] = {SIGUSR1, SIGALRM, SIGPIPE, SIGXFSZ};
  for (size_t i = 0; i < COUNT_OF(others); i++)
    handle(others[i], on_other_signal);
  return &requests;
}

void process_report_verdicts(bool as_json) {
  form = as_json ? VERDICTS_AS_JSON : VERDICTS_AS_TEXT;
}

void process_set_grace(uint32_t seconds) {
  grace_seconds = seconds;
}
