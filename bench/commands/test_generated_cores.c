// Projects whose memories are kept only as a generator's settings: bench/primitives/cores.
#include "support/command.h"

static const char OPTIONS[] = "--clock 1MHz --power-on -100ms";

static void copy_project(void) {
  ck_assert_status(RUN("cp", "-r", "bench/primitives/cores", "p"), 0);
}

TEST(memories_run_from_their_settings_or_say_why_not) {
  ENTER_SCRATCH();
  copy_project();
  json_t *report = report_of("run p %s", OPTIONS);
  ck_assert_status(last_run, 0);
  ck_assert_str_eq(top_row(report), "OK!");
  ck_assert_has(lcdsim("run p %s", OPTIONS).output, "p/text.xco, with the contents of p/text.coe");
  put_file("p/text.coe", replaced(file_text("p/text.coe"), "4b4f", "4b4g"));
  ck_assert_refused(lcdsim("run p %s", OPTIONS), "text.coe:4: \"4b4g\" is no number");
  put_file("p/text.coe", "4b4f\n");
  ck_assert_refused(lcdsim("run p %s", OPTIONS), "text.coe:1: a .coe begins with");
  ck_assert_status(RUN("rm", "p/text.coe"), 0);
  ck_assert_refused(lcdsim("run p %s", OPTIONS), "p/text.xco:1: the memory file text.coe is not");
  put_file("p/text.xco", replaced(file_text("p/text.xco"), "GENERATE", "CSET ecc=true"));
  ck_assert_refused(lcdsim("run p %s", OPTIONS), "p/text.xco:17: ecc = true is not modelled");
}

TEST(vhdl_finds_them_too_and_so_do_named_files) {
  ENTER_SCRATCH();
  copy_project();
  put_file("p/board.v", replaced(file_text("p/board.v"), "steps instructions", "around inner"));
  put_file("p/around.vhd",
           "library ieee; use ieee.std_logic_1164.all;\n"
           "entity around is port (at : in std_logic_vector(3 downto 0);\n"
           "  q : out std_logic_vector(7 downto 0)); end;\n"
           "architecture a of around is begin\n"
           "  u : entity work.STEPS port map (A => at, SPO => q); end;\n");
  ck_assert_has(top_row(report_of("run p %s", OPTIONS)), "OK!");
  ck_assert_has(
      top_row(report_of("run bench/primitives/cores/board.v p/text.xco p/steps.xci %s", OPTIONS)),
      "OK!");
}
