// Bus master for HD44780-family character LCDs, 4 or 8 bits wide. This one file is all it needs.
//
// After reset it brings the LCD up from any state, and then takes one request at a time: on a
// clock with valid_i and ready_o both high. The answer to a read comes with read_valid_o.
//
//                 load      rise      fall      next nibble, or wait
//   RS, R/W, DB  ==X=============================X==
//   E            ____________/"""""""""\____________
//                  |<-SETUP->|<-HIGH-->|<--LOW-->|
//
// The tri-state buffer stays outside:
//   assign lcd_db = lcd_db_oe_o ? lcd_db_o : 8'bz;   with lcd_db_i wired to lcd_db
//
// The defaults meet every parallel module that lcdsim knows at its slowest oscillator.
// `lcdsim modules NAME --parameters` prints one module's own limits.
`default_nettype none

module lcd_master #(
    parameter integer CLOCK_HZ           = 50_000_000,
    parameter integer BUS_WIDTH          = 8,           // 8, or 4 for DB7 to DB4
    parameter integer POLL               = 0,           // 1 reads the busy flag instead of waiting
    parameter integer TWO_LINES          = 1,           // 0 for a module with one line
    parameter integer E_CYCLE_NS         = 1200,
    parameter integer E_HIGH_NS          = 480,
    parameter integer E_LOW_NS           = 450,
    parameter integer ADDR_SETUP_NS      = 60,
    parameter integer ADDR_SETUP_4BIT_NS = 100,
    parameter integer DATA_SETUP_NS      = 195,
    parameter integer HOLD_NS            = 20,          // the longest of the three hold times
    parameter integer READ_DELAY_NS      = 360,
    parameter integer POLL_DELAY_NS      = 80_000,      // from a write to the first poll
    parameter integer READY_DELAY_NS     = 2700,        // after BF=0; the KS0066U wants half a cycle
    parameter integer POWER_ON_NS        = 40_000_000,
    parameter integer FIRST_WAIT_NS      = 4_100_000,
    parameter integer SECOND_WAIT_NS     = 100_000,
    parameter integer CLEAR_NS           = 2_330_527,   // also Home
    parameter integer EXECUTE_NS         = 61_106
) (
    input wire clk_i,
    input wire rst_ni,  // synchronous

    input  wire       valid_i,
    output wire       ready_o,
    input  wire       rs_i,          // 0 instruction or status, 1 data
    input  wire       read_i,
    input  wire [7:0] data_i,
    output reg        read_valid_o,  // for one clock
    output reg  [7:0] read_data_o,   // steady from then until the next read is taken
    output reg        error_o,       // for one clock: the busy flag never cleared

    output reg                  lcd_e_o,
    output reg                  lcd_rs_o,
    output reg                  lcd_rw_o,
    output wire [7:8-BUS_WIDTH] lcd_db_o,
    output wire                 lcd_db_oe_o,
    input  wire [7:8-BUS_WIDTH] lcd_db_i
);
  function integer clocks(input integer ns);
    // verilator lint_off UNUSEDSIGNAL
    reg [63:0] rounded_up;
    // verilator lint_on UNUSEDSIGNAL
    begin
      rounded_up = ({32'd0, ns} * {32'd0, CLOCK_HZ[31:0]} + 64'd999_999_999) / 64'd1_000_000_000;
      clocks = rounded_up[31:0];
    end
  endfunction

  function integer max(input integer a, input integer b);
    max = a > b ? a : b;
  endfunction

  localparam NIBBLES = BUS_WIDTH == 4;
  localparam POLLS = POLL != 0;

  // Delays, in clocks. A wait runs from one load to the next, which is also from fall to fall.
  localparam integer SETUP = max(1, clocks(max(ADDR_SETUP_NS, NIBBLES ? ADDR_SETUP_4BIT_NS : 0)));
  localparam integer HIGH = max(clocks(max(1, max(E_HIGH_NS, READ_DELAY_NS))), clocks(DATA_SETUP_NS) - SETUP);
  localparam integer LOW = max(clocks(max(1, HOLD_NS)), max(clocks(E_CYCLE_NS) - HIGH, clocks(E_LOW_NS)) - SETUP);
  localparam integer SHORTEST_WAIT = SETUP + HIGH + LOW + 2;
  localparam integer EXECUTE = max(SHORTEST_WAIT, clocks(EXECUTE_NS));
  localparam integer CLEAR = max(EXECUTE, clocks(CLEAR_NS));
  // The first wake-up may complete a Home that an earlier run left half sent.
  localparam integer FIRST_WAIT = max(CLEAR, clocks(FIRST_WAIT_NS));
  localparam integer SECOND_WAIT = max(EXECUTE, clocks(SECOND_WAIT_NS));
  localparam integer POWER_ON = max(SHORTEST_WAIT, clocks(POWER_ON_NS) - SETUP - HIGH);
  localparam integer POLL_DELAY = max(SHORTEST_WAIT, clocks(POLL_DELAY_NS) + HIGH);
  localparam integer READY_DELAY = max(SHORTEST_WAIT, clocks(READY_DELAY_NS));
  // By then even a Clear is long over, so it is safe to go on.
  localparam integer MOST_POLLS = 2 * CLEAR / (SETUP + HIGH + LOW) / (NIBBLES ? 2 : 1) + 1;

  localparam integer LONGEST_WAIT = max(max(POWER_ON, FIRST_WAIT), max(SECOND_WAIT, max(POLL_DELAY, READY_DELAY)));
  localparam integer TIMER_BITS = $clog2(LONGEST_WAIT);
  localparam integer POLL_BITS = $clog2(MOST_POLLS + 1);

  localparam [2:0] S_WAIT = 3'd0, S_IDLE = 3'd1, S_LEAD = 3'd2, S_SETUP = 3'd4, S_HIGH = 3'd5, S_LOW = 3'd6;

  reg [2:0] state_q;
  reg [TIMER_BITS-1:0] timer_q;  // clocks since the last load
  reg [3:0] step_q;  // of the start-up: how many writes have been loaded
  reg [7:0] data_q;
  reg second_q;  // the low nibble, or a lone one
  reg long_q;  // Clear or Home
  reg polling_q;  // this read is the core's own
  reg must_poll_q, busy_q;
  reg [POLL_BITS-1:0] polls_q;

  // True on the last clock of `count`. Counting up, all the ones of a number are first set at that
  // number, so its zeros need no logic.
  function ends(input [TIMER_BITS-1:0] timer, input integer count);
    // verilator lint_off UNUSEDSIGNAL
    reg [31:0] last;
    // verilator lint_on UNUSEDSIGNAL
    begin
      last = count - 1;
      ends = &(timer | ~last[TIMER_BITS-1:0]);
    end
  endfunction

  // 3, 3, 3 reaches 8-bit mode from any state, even from the middle of a byte.
  localparam [3:0] LONE_STEPS = NIBBLES ? 4'd4 : 4'd3, STEPS = LONE_STEPS + 4'd5;
  function [7:0] start_byte(input [3:0] step);
    case (step)
      4'd0, 4'd1, 4'd2:  start_byte = 8'h30;
      LONE_STEPS:        start_byte = {3'b001, !NIBBLES, TWO_LINES != 0, 3'b000};
      LONE_STEPS + 4'd1: start_byte = 8'h08;
      LONE_STEPS + 4'd2: start_byte = 8'h01;
      LONE_STEPS + 4'd3: start_byte = 8'h06;
      LONE_STEPS + 4'd4: start_byte = 8'h0C;
      default:           start_byte = 8'h20;
    endcase
  endfunction

  wire started = (step_q & STEPS) == STEPS;

  wire last_strobe = !NIBBLES || second_q;
  wire first_strobe = !NIBBLES || !second_q;
  wire strobe_again = !last_strobe || (POLLS && polling_q && busy_q && polls_q != MOST_POLLS[POLL_BITS-1:0]);

  assign ready_o = state_q == S_IDLE && started && !must_poll_q;
  assign lcd_db_o = data_q[7:8-BUS_WIDTH];
  assign lcd_db_oe_o = !lcd_rw_o;

  always @(posedge clk_i) begin
    timer_q <= timer_q + 1'b1;
    if (!rst_ni || state_q == S_IDLE || (state_q == S_LEAD && ends(timer_q, HIGH)) ||
        (state_q == S_LOW && ends(timer_q, SETUP + HIGH + LOW) && strobe_again))
      timer_q <= {TIMER_BITS{1'b0}};
    {read_valid_o, error_o} <= 2'b00;

    case (state_q)
      // A wait ends one clock early, for the clock in S_IDLE.
      S_WAIT:
      if (step_q == 4'd0 ? ends(timer_q, POWER_ON - 1)
          : step_q == 4'd1 ? ends(timer_q, FIRST_WAIT - 1)
          : step_q == 4'd2 ? ends(timer_q, SECOND_WAIT - 1)
          : POLLS && must_poll_q ? ends(timer_q, POLL_DELAY - 1)
          : POLLS && polling_q ? ends(timer_q, READY_DELAY - 1)
          : long_q ? ends(timer_q, CLEAR - 1) : ends(timer_q, EXECUTE - 1))
        state_q <= S_IDLE;

      S_IDLE:
      if (valid_i || !ready_o) begin
        state_q <= ready_o && read_i && rs_i && !POLLS ? S_LEAD : S_SETUP;
        lcd_rs_o <= ready_o && rs_i;
        lcd_rw_o <= ready_o ? read_i : must_poll_q;
        data_q <= started ? data_i : start_byte(step_q);
        second_q <= step_q < LONE_STEPS;
        polling_q <= must_poll_q;
        must_poll_q <= ready_o && (rs_i || !read_i);
        polls_q <= {POLL_BITS{1'b0}};
        if (!started) step_q <= step_q + 1'b1;
      end

      // The busy time before a data read counts to the rise of E, not to its fall.
      S_LEAD: if (ends(timer_q, HIGH)) state_q <= S_SETUP;

      S_SETUP:
      if (ends(timer_q, SETUP)) begin
        state_q <= S_HIGH;
        lcd_e_o <= 1'b1;
        if (first_strobe) long_q <= !lcd_rs_o && !lcd_rw_o && data_q[7:2] == 6'd0;
      end

      // Read data has been steady since READ_DELAY_NS, so it needs no synchroniser.
      S_HIGH:
      if (ends(timer_q, SETUP + HIGH)) begin
        state_q <= S_LOW;
        lcd_e_o <= 1'b0;
        if (first_strobe) busy_q <= lcd_db_i[7];
        if (lcd_rw_o && !polling_q) begin
          read_data_o  <= NIBBLES ? {read_data_o[3:0], lcd_db_i[7:4]} : {(8 / BUS_WIDTH) {lcd_db_i}};
          read_valid_o <= last_strobe;
        end
      end

      default:  // S_LOW
      if (ends(timer_q, SETUP + HIGH + LOW)) begin
        if (strobe_again) begin
          state_q <= S_SETUP;
          second_q <= !second_q;
          if (NIBBLES) data_q[7:4] <= data_q[3:0];
          if (last_strobe) polls_q <= polls_q + 1'b1;
        end else begin
          state_q <= S_WAIT;
          error_o <= polling_q && busy_q;
        end
      end
    endcase

    if (!rst_ni) begin
      state_q <= S_WAIT;
      step_q <= 4'd0;
      data_q <= 8'd0;
      {lcd_e_o, lcd_rs_o, lcd_rw_o, long_q, read_valid_o, error_o} <= 6'd0;
    end
    if (!rst_ni || !POLLS) {polling_q, must_poll_q} <= 2'b00;
  end

`ifdef FORMAL
  `include "formal/lcd_master.svh"
`endif
endmodule

`default_nettype wire
