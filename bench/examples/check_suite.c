// The same API inside a Check suite of your own. With lcdsim installed:
//   cc check_suite.c $(pkg-config --cflags --libs lcdsim check) -o check_suite
#include <check.h>
#include <lcdsim.h>

START_TEST(a_character_reaches_the_glass) {
  Lcdsim *sim = lcdsim_open((const char *[]){"rtl/lcd_master.v", "--clock=50MHz",
                                             "--module=st7066u", "--waves-if-failed", NULL});
  ck_assert_ptr_nonnull(sim);

  ck_assert(lcdsim_wait_port(sim, "ready_o", 1, 100 * LCDSIM_MS));
  lcdsim_set(sim, "rs_i", 1);
  lcdsim_set(sim, "data_i", 'A');
  lcdsim_set(sim, "valid_i", 1);
  lcdsim_wait_clocks(sim, 1);
  lcdsim_set(sim, "valid_i", 0);

  ck_assert(lcdsim_wait_row(sim, 0, "A", LCDSIM_MS));
  ck_assert_uint_eq(lcdsim_violations(sim, "busy"), 0);
  ck_assert_int_eq(lcdsim_finish(sim), 0);
  lcdsim_close(sim);
}
END_TEST

int main(void) {
  Suite *suite = suite_create("my core");
  TCase *cases = tcase_create("display");
  tcase_set_timeout(cases, 120);  // the first run compiles Verilator's runtime
  tcase_add_test(cases, a_character_reaches_the_glass);
  suite_add_tcase(suite, cases);
  SRunner *runner = srunner_create(suite);
  srunner_run_all(runner, CK_NORMAL);
  int failed = srunner_ntests_failed(runner);
  srunner_free(runner);
  return failed != 0;
}
