// What GHDL refuses, crashes on or misreads, and lcdsim rewrites in its copy.
#include "base/files.h"
#include "support/vhdl_twin.h"

#define PLAIN "library ieee; use ieee.std_logic_1164.all; "
#define NUMERIC PLAIN "use ieee.numeric_std.all; "

// Valid VHDL, so that GHDL's simulator says what it means.
static const Twin VALID[] = {
    {PLAIN, "signal bits : bit_vector(7 downto 0);",
     "y(0) <= '1' when a >= b else '0'; y(1) <= '1' when a <= x\"30\" else '0';\n"
     "y(2) <= '1' when a > \"0111\" else '0'; y(3) <= '1' when n < a else '0';\n"
     "bits <= to_bitvector(a) sll 1; y(11 downto 4) <= to_stdlogicvector((bits rol 2) xor (bits "
     "srl 3) xor (bits ror 1));\n"
     "y(12) <= a(0) when b(0) = '1' else unaffected;",
     13},
    {NUMERIC,
     "type state is (one, two, three); signal up, down : state; signal k : natural range 0 to 7;\n"
     "signal text : std_logic_vector(14 downto 0) := (others => '0');\n"
     "type levels is array (0 to 7) of std_logic; constant WAVE : levels := \"Z0Z1Z100\";",
     "k <= to_integer(unsigned(n)); io(0) <= WAVE(k); y(30 downto 16) <= text;\n"
     "y(15 downto 0) <= std_logic_vector(to_unsigned(2 ** k + (k + 1) ** 2 + abs (k - 3) + 5 * "
     "state'pos(up) + 17 * state'pos(down) + 256 * boolean'pos(a = b) + 512 * std_logic'pos(a(0)), "
     "16));\n"
     "process (clk) begin if rising_edge(clk) then\n"
     "  if up = three then up <= one; else up <= state'succ(up); end if;\n"
     "  if down = one then down <= three; else down <= state'pred(down); end if;\n"
     "  if a(0) = '1' then text(k + 7 downto k) <= x\"21\"; elsif(a(1) = '1')then text(k + 3 "
     "downto k) <= (others => b(0)); end if;\n"
     "end if; end process;",
     31},
    {PLAIN, "signal s : std_logic := '0';",
     "process (clk) begin if a(0) = '1' and (clk = '1') and (clk'event) then y(0) <= b(0); end if; "
     "end process;\n"
     "process (clk) begin if not clk'stable and clk='1'then y(1) <= b(1); end if; end process;\n"
     "process (clk) begin if clk'event and clk = '1' and clk'last_value = '0' and (a(0) = '1' or "
     "a(1) = '1') then y(2) <= b(2); end if; end process;\n"
     "process begin y(3) <= s; if a(2) = '1' then y(4) <= '0'; end if;\n"
     "  wait until clk = '1'; s <= b(3); y(4) <= b(4); end process;",
     5},
};

TEST_EACH(valid_vhdl_that_ghdl_does_not_synthesise_keeps_its_meaning, COUNT(VALID)) {
  ENTER_SCRATCH();
  compare_twins(VALID[_i], 9);
}

typedef struct {
  const char *before, *declarations, *statements;
  const char *verilog, *note;  // that must be found
} Liberty;

#define INNER(ports) \
  PLAIN "entity inner is port (" ports "); end; architecture a of inner is begin o <= '1'; end;"

static const Liberty LIBERTIES[] = {
    {"", "signal s : std_logic_vector(8 downto 0) := '1' & d;",
     "s <= '0' & d when rising_edge(c); q <= s(8);", "reg [8:0] s = 9'd", ""},
    {"", "",
     "process (c) variable v : std_logic := c; begin if rising_edge(c) then q <= v; v := d(0); end "
     "if; end process;",
     "reg v = 1'd0;", "dut.vhd:3: this initial value is no constant"},
    {"", "signal i : integer range 1 to 5 := 0;",
     "i <= 14 when rising_edge(c); q <= '1' when i = 2 else '0';", "i <= 3'd6",
     "dut.vhd:3: this number is out of range"},
    {"", "signal i : integer range 0 to 7;",
     "i <= to_integer(unsigned(d(2downto 0))); process (i) begin case i is when 5 => q <= '1'; "
     "when 26 => q <= d(7); when others => q <= '0'; end case; end process;",
     "i == 3'd5", "dut.vhd:3: the standard does not allow these choices"},
    {"", "",
     "process (d) begin case d is when \"01\" => q <= '1'; when others => q <= c; end case; end "
     "process;",
     "assign q = c;", "dut.vhd:3: the standard does not allow these choices"},
    {"library altera; use altera.altera_syn_attributes.all;",
     "signal s : std_logic; attribute keep of s : signal is true;",
     "s : process (c) begin s <= c; end process s; q <= s;", "assign s = c;", ""},
    {"", "", "q <= '1'; process (c) begin if rising_edge(c) then q <= '1'; end if; end process;",
     "assign q = 1'd1;", ""},
    {"", "type bytes is array (0 to 1) of std_logic_vector(7 downto 0); signal row : bytes;",
     "row <= (x\"4C\", x\"3\" & d(3 downto 0)); process (all) begin q <= row(1)(0); end process;",
     "4'd3, d[3:0]", ""},
    {"", "", "with d(1 downto 0) select? q <= '1' when \"1-\", '0' when others;", "d[1:0] & 2'd2",
     ""},
    {"", "",
     "process (all) begin case? d(1 downto 0) is when \"-1\" => q <= '1'; when others => q <= '0'; "
     "end case?; end process;",
     "d[1:0] & 2'd1", ""},
    {INNER("o : out std_logic") " use work.inner;", "", "u : inner port map (q);", " u (.o(q));",
     ""},
    {INNER("i : in std_logic_vector(8 downto 0); o : out std_logic"),
     "component inner port (i : in std_logic_vector(7 downto 0); o : out std_logic); end "
     "component;",
     "u : inner port map (d, q);", "inner u (.i(d), .o(q));",
     "dut.vhd:3: the ports of the component inner differ"},
    {"library lpm; use lpm.lpm_components.all;",
     "signal ways : std_logic_2d(1 downto 0, 0 downto 0);",
     "ways(0, 0) <= c; ways(1, 0) <= d(7); m : lpm_mux generic map (lpm_width => 1, lpm_size => 2, "
     "lpm_widths => 1) port map (data => ways, sel => d(0 downto 0), result(0) => q);",
     "assign ways = {d[7], c};", ""},
};

static const char *design_of(const Liberty *liberty) {
  return FORMAT("%s" NUMERIC
                "entity dut is port (c : in std_logic; d : in std_logic_vector(7 downto 0); q : "
                "out std_logic); end;\n"
                "architecture a of dut is %s begin\n%s\nend;\n",
                liberty->before, liberty->declarations, liberty->statements);
}

TEST_EACH(what_the_standard_forbids_is_read_as_it_is_meant, COUNT(LIBERTIES)) {
  ENTER_SCRATCH();
  put_file("dut.vhd", design_of(&LIBERTIES[_i]));
  Strings notes;
  Error error;
  const char *verilog = verilog_of_vhdl("dut.vhd", &notes, &error);
  ck_assert_msg(verilog, "%s", error.text);
  ck_assert_has(verilog, LIBERTIES[_i].verilog);
  ck_assert_has(strings_join(test_arena, &notes, "\n"), LIBERTIES[_i].note);
}

// The "ghdl" here crashes for as long as it is given a certain statement.
TEST(a_crash_is_traced_to_its_statement) {
  ENTER_SCRATCH();
  put_file("dut.vhd", design_of(&(Liberty){
                          "", "signal s, t, fatal : std_logic;",
                          .statements = "s <= d(0); process (c) begin if rising_edge(c) then\n"
                                        "  if(s = '1')then t <= d(1);\n"
                                        "  else t <= fatal; end if;\n"
                                        "  q <= t; end if; end process;"}));
  const char *path = FORMAT("%s", getenv("PATH"));
  put_file(
      "tools/ghdl",
      FORMAT("#!/bin/sh\nif grep -qs '<= fatal' -- \"$@\"; then\n"
             "  printf 'GHDL Bug occurred\\nraised SOME_ERROR : here.adb:1\\n' >&2; exit 2\nfi\n"
             "PATH='%s' exec ghdl \"$@\"\n",
             path));
  ck_assert_status(RUN("chmod", "+x", "tools/ghdl"), 0);
  setenv("PATH", FORMAT("%s:%s", path_absolute(test_arena, "tools"), path), 1);
  Error error;
  const char *verilog = verilog_of_vhdl("dut.vhd", &(Strings){0}, &error);
  setenv("PATH", path, 1);
  ck_assert_ptr_null(verilog);
  ck_assert_has(error.text,
                "dut.vhd:5: GHDL crashes on this statement: raised SOME_ERROR : here.adb:1\n    "
                "else t <= fatal;");
}

// The divider never leaves 'U' in a simulator, and the design cannot be synthesised.
TEST(registers_start_at_zero_where_ghdl_is_taken_unasked) {
  ENTER_SCRATCH();
  put_file(
      "board.vhd", PLAIN
      "entity board is port (clk, reset_n : in std_logic; lcd_e, lcd_rs, lcd_rw : out std_logic; "
      "lcd_db : inout std_logic_vector(7 downto 0)); end;\n"
      "architecture a of board is signal spare, half : std_logic; signal waited : time := 0 ns; "
      "begin\n"
      "half <= not half when rising_edge(clk); process begin wait for 1 ms; waited <= now; wait; "
      "end process;\n"
      "p : entity work.poller port map (half, reset_n, lcd_e, lcd_rs, lcd_rw, lcd_db); end;\n");
  const char *run =
      "run board.vhd bench/examples/poller.vhd --clock 4MHz --time 70ms --expect VHDL";
  ck_assert_status(lcdsim("%s", run), 0);
  ck_assert_has(last_run.output, "using --engine ghdl");
  ck_assert_status(lcdsim("%s --engine ghdl", run), 1);
}
