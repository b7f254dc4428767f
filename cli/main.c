#include "cli/command_line.h"
#include "cli/process.h"
#include "cli/sweep/service.h"

int main(int argc, const char *const argv[]) {
  master_requests *requests = process_start();
  /* Whole lines, so that those of several ranks do not mix. */
  setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
  launch *job = launch_start();
  exit_status status = STATUS_DONE;
  if (launch_is_worker(job))
    launch_serve(job, &sweep_service);
  else
    status = command_line_run(argv + 1, argc > 0 ? (size_t)argc - 1 : 0, job, requests);
  return launch_finish(job, (int)status);
}
