// What the I2C front ends share: the start-up, the host port and the waits between operations.
// A failed operation starts everything over, so a display that is plugged in later comes up.
`default_nettype none

module lcd_sequencer #(
    parameter integer CLOCK_HZ       = 50_000_000,
    parameter integer STEPS          = 1,
    parameter [127:0] START_UP       = 128'h38,     // STEPS instructions, the last in the low byte
    parameter integer LONE_STEPS     = 0,           // how many of them are a high nibble alone
    parameter integer RESET_PULSE_NS = 0,
    parameter integer POWER_ON_NS    = 40_000_000,  // counts from the end of the reset pulse
    parameter integer FIRST_WAIT_NS  = 0,
    parameter integer SECOND_WAIT_NS = 0,
    parameter integer CLEAR_NS       = 2_330_527,
    parameter integer EXECUTE_NS     = 61_106
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire       valid_i,
    output wire       ready_o,
    input  wire       rs_i,
    input  wire       read_i,
    input  wire [7:0] data_i,
    output reg        read_valid_o,
    output reg        error_o,

    output reg       reset_pulse_o,
    output reg       op_valid_o,  // the rest is steady until op_done_i
    output reg       op_rs_o,
    output reg       op_read_o,
    output reg       op_lone_o,
    output reg [7:0] op_data_o,
    input  wire      op_done_i,
    input  wire      op_failed_i
);
  function [31:0] clocks(input integer ns);
    // verilator lint_off UNUSEDSIGNAL
    reg [63:0] rounded_up;
    // verilator lint_on UNUSEDSIGNAL
    begin
      rounded_up = ({32'd0, ns} * {32'd0, CLOCK_HZ[31:0]} + 64'd999_999_999) / 64'd1_000_000_000;
      clocks = rounded_up[31:0];
    end
  endfunction

  function [31:0] max(input [31:0] a, input [31:0] b);
    max = a > b ? a : b;
  endfunction

  // Delays, in clocks.
  localparam [31:0] RESET_PULSE = max(1, clocks(RESET_PULSE_NS));
  localparam [31:0] POWER_ON = max(1, clocks(POWER_ON_NS));
  localparam [31:0] EXECUTE = max(1, clocks(EXECUTE_NS));
  localparam [31:0] CLEAR = max(EXECUTE, clocks(CLEAR_NS));
  localparam [31:0] FIRST_WAIT = max(CLEAR, clocks(FIRST_WAIT_NS));
  localparam [31:0] SECOND_WAIT = max(EXECUTE, clocks(SECOND_WAIT_NS));
  localparam integer TIMER_BITS = $clog2(max(max(RESET_PULSE, POWER_ON), max(FIRST_WAIT, SECOND_WAIT)) + 1);

  reg [TIMER_BITS-1:0] timer_q;  // clocks left to wait
  reg [3:0] step_q;

  wire started = step_q == STEPS[3:0];
  wire free = !reset_pulse_o && !op_valid_o && timer_q == 0;
  wire [3:0] steps_left = STEPS[3:0] - 4'd1 - step_q;
  wire is_long = !op_rs_o && !op_read_o && op_data_o[7:2] == 6'd0;

  assign ready_o = free && started;

  always @(posedge clk_i) begin
    if (timer_q != 0) timer_q <= timer_q - 1'b1;

    if (reset_pulse_o && timer_q == 0) begin
      reset_pulse_o <= 1'b0;
      timer_q <= POWER_ON[TIMER_BITS-1:0];
    end
    if (free && (valid_i || !started)) begin
      op_valid_o <= 1'b1;
      op_rs_o <= started && rs_i;
      op_read_o <= started && read_i;
      op_lone_o <= {1'b0, step_q} + 5'd1 <= LONE_STEPS[4:0];
      op_data_o <= started ? data_i : START_UP[8*steps_left+:8];
      if (!started) step_q <= step_q + 1'b1;
    end
    if (op_done_i) begin
      op_valid_o <= 1'b0;
      timer_q <= step_q == 4'd1 ? FIRST_WAIT[TIMER_BITS-1:0]
               : step_q == 4'd2 ? SECOND_WAIT[TIMER_BITS-1:0]
               : is_long ? CLEAR[TIMER_BITS-1:0] : EXECUTE[TIMER_BITS-1:0];
    end
    read_valid_o <= rst_ni && op_done_i && op_read_o && !op_failed_i;
    error_o <= rst_ni && op_done_i && op_failed_i;

    if (!rst_ni || (op_done_i && op_failed_i)) begin
      reset_pulse_o <= 1'b1;
      op_valid_o <= 1'b0;
      step_q <= 4'd0;
      timer_q <= RESET_PULSE[TIMER_BITS-1:0];
    end
  end
endmodule

`default_nettype wire
