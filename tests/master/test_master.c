/* Scheduling, and all the ways in which a run must end without a verdict. */
#include "master/work_queue.h"
#include "tests/support/posed.h"

static problem options_pair(void) {
  return posed_from_files("examples/options2-generic.p4a", "examples/options2-timestamp.p4a",
                          false);
}

static void verdicts_do_not_depend_on_the_crew(void **unused) {
  (void)unused;
  problem same = options_pair(), different = posed_with_arithmetic(3, true);
  for (uint32_t workers = 1; workers <= 16; workers *= 4) {
    shuffled_transport *crew = shuffled_open(workers);
    for (uint32_t batch_size = 0; batch_size < 3; batch_size++) {
      const master_settings settings = {.reach = batch_size % 2, .batch = batch_size};
      posed_expect(&same, settings, crew, VERDICT_PROVED, NULL);
      if (workers < 16)
        posed_expect(&different, settings, crew, VERDICT_REFUTED, NULL);
    }
    crew->interface.close(&crew->interface);
  }
  problem_free(&same);
  problem_free(&different);
}

static void hard_questions_are_asked_once_and_in_parallel(void **unused) {
  (void)unused;
  problem task = posed_with_arithmetic(6, false);
  shuffled_transport *alone = shuffled_open(1), *crowd = shuffled_open(4);
  const master_statistics few =
      posed_expect(&task, (master_settings){0}, alone, VERDICT_PROVED, NULL);
  const master_statistics many =
      posed_expect(&task, (master_settings){0}, crowd, VERDICT_PROVED, NULL);
  assert_true(few.solver_queries >= 6);
  assert_true(many.solver_queries <= few.solver_queries);
  assert_true(many.speculative_tasks > 0);
  assert_int_equal(many.template_pairs, 7);
  alone->interface.close(&alone->interface);
  crowd->interface.close(&crowd->interface);
  problem_free(&task);
}

static void an_unknown_is_never_a_verdict(void **unused) {
  (void)unused;
  shuffled_transport *crew = shuffled_open(2);
  for (unsigned variant = 0; variant < 4; variant++) {
    problem task = posed_with_arithmetic(2, variant / 2);
    const master_settings settings = {.reach = variant % 2, .solver_command = "yes unknown"};
    posed_expect(&task, settings, crew, VERDICT_UNDECIDED, "no definite answer");
    problem_free(&task);
  }
  crew->interface.close(&crew->interface);
}

static void limits_are_never_verdicts(void **unused) {
  (void)unused;
  problem task = options_pair();
  shuffled_transport *crew = shuffled_open(2);
  master_requests requests = {.stop = true};
  posed_expect(&task, (master_settings){.requests = &requests}, crew, VERDICT_UNDECIDED, "signal");
  posed_expect(&task, (master_settings){.task_limit = 3}, crew, VERDICT_UNDECIDED, "too large");
  posed_expect(&task, (master_settings){.memory = 4096}, crew, VERDICT_UNDECIDED, "needs at least");
  posed_expect(&task, (master_settings){0}, crew, VERDICT_PROVED, NULL);
  crew->workers[0].is_mute = crew->workers[1].is_mute = true;
  posed_expect(&task, (master_settings){.timeout = 5, .worker_patience = 1}, crew,
               VERDICT_UNDECIDED, "time limit");
  crew->interface.close(&crew->interface);
  problem_free(&task);
}

static void mute_first_worker_in_time(shuffled_transport *crew, bytes *reply) {
  (void)reply;
  crew->workers[0].is_mute = crew->answered >= *(const uint64_t *)crew->closure;
}

static void a_silent_workers_batches_go_to_another(void **unused) {
  (void)unused;
  problem task = options_pair();
  for (uint64_t moment = 0; moment < 400; moment += 57) {
    shuffled_transport *crew = shuffled_open(2);
    crew->on_reply = mute_first_worker_in_time;
    crew->closure = &moment;
    const master_settings settings = {.reach = REACH_SYNTACTIC, .batch = 2, .worker_patience = 1};
    assert_true(posed_expect(&task, settings, crew, VERDICT_PROVED, NULL).reissued_batches > 0);
    crew->interface.close(&crew->interface);
  }
  problem_free(&task);
}

typedef struct {
  dice chance;
  uint64_t moment;
  enum { CUT_SHORT, PADDED_OUT, HUGE_COUNT, ONE_BYTE_CHANGED } kind;
} tampering;

static void tamper(shuffled_transport *crew, bytes *message) {
  tampering *plan = crew->closure;
  if (crew->answered != plan->moment)
    return;
  static const uint8_t HUGE_ARRAY[] = {0xdd, 0xff, 0xff, 0xff, 0xff};
  const uint32_t place = dice_below(&plan->chance, message->count);
  if (plan->kind == ONE_BYTE_CHANGED)
    message->items[place] = (uint8_t)dice_word(&plan->chance);
  else if (plan->kind != PADDED_OUT)
    message->count = place;
  if (plan->kind == PADDED_OUT || plan->kind == HUGE_COUNT)
    bytes_append(message, HUGE_ARRAY, sizeof HUGE_ARRAY);
}

static verdict run_with_tampering(const problem *task, tampering plan, bool in_request) {
  shuffled_transport *crew = shuffled_open(1);
  crew->closure = &plan;
  *(in_request ? &crew->on_request : &crew->on_reply) = tamper;
  master_result result;
  diagnostics log = {0};
  const master_settings settings = {
      .reach = REACH_SYNTACTIC, .batch = 4, .timeout = 1, .task_limit = 5000};
  master_run(task, &settings, &crew->interface, &result, &log);
  const verdict outcome = result.outcome;
  master_result_free(&result);
  diagnostics_free(&log);
  crew->interface.close(&crew->interface);
  return outcome;
}

static void broken_messages_leave_the_run_undecided(void **unused) {
  (void)unused;
  problem task = posed_from_files("examples/mpls-loop.p4a", "examples/mpls-speculative.p4a", true);
  for (uint64_t seed = 0; seed < 360; seed++) {
    const tampering plan = {{.seed = seed}, seed / 6 % 10, seed % 3};
    assert_int_equal(run_with_tampering(&task, plan, seed / 3 % 2), VERDICT_UNDECIDED);
  }
  problem_free(&task);
}

/* Workers are trusted, so a changed byte can change the verdict; but never into a false witness. */
static void forged_messages_do_no_harm(void **unused) {
  (void)unused;
  problem task = posed_from_files("examples/mpls-loop.p4a", "examples/mpls-speculative.p4a", true);
  unsigned refused = 0;
  for (uint64_t seed = 0; seed < 800; seed++) {
    const tampering plan = {{.seed = seed}, seed / 2 % 12, ONE_BYTE_CHANGED};
    const verdict outcome = run_with_tampering(&task, plan, seed % 2);
    assert_int_not_equal(outcome, VERDICT_REFUTED);
    refused += outcome == VERDICT_UNDECIDED;
  }
  assert_true(refused > 300);
  problem_free(&task);
}

static void the_queue_gives_the_lowest_level_first(void **unused) {
  (void)unused;
  work_queue queue = {0};
  dice chance = {0};
  for (uint32_t number = 0; number < 1000; number++)
    work_queue_put(&queue, (queued_work){dice_below(&chance, 20), number});
  queued_work previous = work_queue_take(&queue);
  for (uint32_t taken = 1; taken < 1000; taken++) {
    const queued_work next = work_queue_take(&queue);
    assert_true(previous.level < next.level ||
                (previous.level == next.level && previous.number < next.number));
    previous = next;
  }
  assert_int_equal(queue.count, 0);
  VECTOR_FREE(&queue);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(verdicts_do_not_depend_on_the_crew),
      cmocka_unit_test(hard_questions_are_asked_once_and_in_parallel),
      cmocka_unit_test(an_unknown_is_never_a_verdict),
      cmocka_unit_test(limits_are_never_verdicts),
      cmocka_unit_test(a_silent_workers_batches_go_to_another),
      cmocka_unit_test(broken_messages_leave_the_run_undecided),
      cmocka_unit_test(forged_messages_do_no_harm),
      cmocka_unit_test(the_queue_gives_the_lowest_level_first),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
