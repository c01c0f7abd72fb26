// I2C master for one controller on the bus: Standard-mode up to 100 kHz, Fast-mode up to 400 kHz.
//
// A command, taken on a clock with valid_i and ready_o both high, is one byte with an optional
// START before it and STOP after it. done_o ends each; with error_o the transfer is over too.
// A target may stretch SCL. If SDA is stuck low where a START is due, up to nine clocks free it.
//
// The pins are open-drain, and the buffers stay outside:
//   assign scl = scl_oe_o ? 1'b0 : 1'bz;   with scl_i wired to scl, and SDA likewise
`default_nettype none

module i2c_master #(
    parameter integer CLOCK_HZ   = 50_000_000,
    parameter integer SCL_HZ     = 100_000,
    parameter integer STRETCH_NS = 25_000_000   // how long a target may hold SCL low
) (
    input wire clk_i,
    input wire rst_ni,  // synchronous

    input  wire       valid_i,
    output wire       ready_o,
    input  wire       start_i,  // the first byte of a transfer gets a START in any case
    input  wire       stop_i,
    input  wire       read_i,
    input  wire       ack_i,    // acknowledge the byte that is read, to read another
    input  wire [7:0] data_i,
    output reg        done_o,   // for one clock
    output reg        error_o,  // with done_o: no acknowledge, or a stuck line
    output wire [7:0] data_o,   // with done_o

    output reg  scl_oe_o,
    input  wire scl_i,
    output reg  sda_oe_o,
    input  wire sda_i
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

  localparam FAST = SCL_HZ > 100_000;

  // Delays, in clocks. The high phase takes what the period leaves, and also times START and STOP.
  localparam integer HOLD = clocks(300);
  localparam integer LOW = max(clocks(FAST ? 1300 : 4700), HOLD + clocks(FAST ? 180 : 250));
  localparam integer HIGH = max((CLOCK_HZ + SCL_HZ - 1) / SCL_HZ - LOW, max(3, clocks(FAST ? 600 : 4700)));
  // SCL has been high for at least this long when the synchroniser shows it.
  localparam integer SEEN_AFTER = 2;
  localparam integer STRETCH = max(clocks(STRETCH_NS), max(LOW, HIGH) + 1);
  localparam integer TIMER_BITS = $clog2(STRETCH);

  localparam [2:0] S_IDLE = 3'd0, S_LOW = 3'd1, S_RISE = 3'd2, S_HIGH = 3'd3, S_START = 3'd4, S_FREE = 3'd5;
  // What one clock pulse is for.
  localparam [1:0] SLOT_NONE = 2'd0, SLOT_START = 2'd1, SLOT_BIT = 2'd2, SLOT_STOP = 2'd3;

  reg [2:0] state_q;
  reg [1:0] slot_q;
  reg [TIMER_BITS-1:0] timer_q;
  reg [8:0] bits_q;  // a byte and its acknowledge; what is sent shifts out as what is seen shifts in
  reg [3:0] count_q;
  reg stop_q, read_q, failed_q;
  reg [1:0] scl_q, sda_q;

  wire [31:0] spent = {{(32 - TIMER_BITS) {1'b0}}, timer_q} + 32'd1;
  wire sda = sda_q[1];
  // Between bytes the timer stands still where SDA would change, until there is a command.
  wire between_bytes = state_q == S_LOW && slot_q == SLOT_NONE;
  wire refused = !read_q && sda;

  assign ready_o = (state_q == S_IDLE || between_bytes) && !done_o;
  assign data_o = bits_q[8:1];

  task enter(input [2:0] state);
    begin
      state_q <= state;
      timer_q <= {TIMER_BITS{1'b0}};
    end
  endtask

  task begin_slot(input [1:0] slot);
    begin
      enter(S_LOW);
      slot_q   <= slot;
      scl_oe_o <= 1'b1;
    end
  endtask

  task end_transfer(input failed);
    begin
      enter(S_FREE);
      sda_oe_o <= 1'b0;
      done_o   <= 1'b1;
      error_o  <= failed;
    end
  endtask

  always @(posedge clk_i) begin
    scl_q <= {scl_q[0], scl_i};
    sda_q <= {sda_q[0], sda_i};
    {done_o, error_o} <= 2'b00;
    if (!(between_bytes && spent == HOLD)) timer_q <= timer_q + 1'b1;

    if (ready_o && valid_i) begin
      slot_q <= start_i || state_q == S_IDLE ? SLOT_START : SLOT_BIT;
      bits_q <= read_i ? {8'hFF, !ack_i} : {data_i, 1'b1};
      count_q <= 4'd0;
      {stop_q, read_q} <= {stop_i, read_i};
      if (state_q == S_IDLE) enter(S_RISE);
    end

    case (state_q)
      S_LOW: begin
        if (spent == HOLD && !between_bytes) sda_oe_o <= slot_q == SLOT_STOP || (slot_q == SLOT_BIT && !bits_q[8]);
        if (spent == LOW) begin
          enter(S_RISE);
          scl_oe_o <= 1'b0;
        end
      end
      S_RISE: begin
        // Until SEEN_AFTER, the synchroniser may still show the level from before the low phase.
        if (scl_q[1] && spent > SEEN_AFTER) enter(S_HIGH);
        else if (spent == STRETCH) end_transfer(1'b1);
      end
      S_HIGH:
      if (spent == HIGH - SEEN_AFTER) begin
        count_q <= count_q + 1'b1;
        if (slot_q == SLOT_STOP) end_transfer(failed_q);
        else if (slot_q == SLOT_BIT) begin
          bits_q   <= {bits_q[7:0], sda};
          failed_q <= refused;
          done_o   <= count_q == 4'd8 && !stop_q && !refused;
          begin_slot(count_q != 4'd8 ? SLOT_BIT : stop_q || refused ? SLOT_STOP : SLOT_NONE);
        end else if (sda) begin
          enter(S_START);
          sda_oe_o <= 1'b1;
          count_q  <= 4'd0;
        end else if (count_q == 4'd9) end_transfer(1'b1);
        else begin_slot(SLOT_START);
      end
      S_START: if (spent == HIGH) begin_slot(SLOT_BIT);
      S_FREE:  if (spent == LOW) enter(S_IDLE);
      default: ;
    endcase

    if (!rst_ni) begin
      enter(S_FREE);
      {scl_oe_o, sda_oe_o, done_o, error_o} <= 4'd0;
    end
  end

`ifdef FORMAL
  `include "formal/i2c_master.svh"
`endif
endmodule

`default_nettype wire
