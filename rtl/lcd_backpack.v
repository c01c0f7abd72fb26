// A character LCD behind a PCF8574 backpack, with the host port of lcd_master.
// It needs lcd_sequencer and i2c_master. Each edge of E gets a byte in which RS and R/W stand still.
`default_nettype none

module lcd_backpack #(
    parameter integer CLOCK_HZ       = 50_000_000,
    parameter integer SCL_HZ         = 100_000,
    parameter integer ADDRESS        = 'h27,
    parameter integer PIN_MAP        = 0,           // 0 usual, 1 lcm1602, 2 mjkdz, 3 lcdxio
    parameter integer TWO_LINES      = 1,
    parameter integer POWER_ON_NS    = 40_000_000,
    parameter integer FIRST_WAIT_NS  = 4_100_000,
    parameter integer SECOND_WAIT_NS = 100_000,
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
    output wire       read_valid_o,
    output reg  [7:0] read_data_o,
    output wire       error_o,          // for one clock: no acknowledge, or a stuck line
    input  wire       backlight_off_i,  // goes out with the next request

    output wire scl_oe_o,
    input  wire scl_i,
    output wire sda_oe_o,
    input  wire sda_i
);
  // The bytes of one operation; byte 1 sets RS and R/W. A write goes from E_UP straight to E_DOWN.
  localparam [2:0] CALL = 3'd0, E_UP = 3'd2, CALL_TO_READ = 3'd3, READ = 3'd4, CALL_AGAIN = 3'd5, E_DOWN = 3'd6;

  wire op_valid, op_rs, op_read, op_lone, byte_done, byte_failed, unused_reset_pulse, unused_ready;
  wire [7:0] op_data, received;
  reg [2:0] byte_q;
  reg second_q;

  // To read a pin, the expander must leave it high.
  wire [3:0] nibble = op_read ? 4'hF : second_q ? op_data[3:0] : op_data[7:4];
  wire e = byte_q == E_UP;
  wire [7:0] port = PIN_MAP < 2 ? {nibble, backlight_off_i ^ (PIN_MAP == 0), e, op_read, op_rs}
                  : PIN_MAP == 2 ? {backlight_off_i, op_rs, op_read, e, nibble} : {backlight_off_i, e, op_read, op_rs, nibble};
  wire calls = byte_q == CALL || byte_q == CALL_TO_READ || byte_q == CALL_AGAIN;
  wire last = byte_q == E_DOWN && (second_q || op_lone);

  always @(posedge clk_i) begin
    if (byte_done) begin
      byte_q <= byte_q == E_DOWN ? E_UP : byte_q == E_UP && !op_read ? E_DOWN : byte_q + 1'b1;
      if (byte_q == E_DOWN) second_q <= 1'b1;
      if (byte_q == READ) read_data_o <= {read_data_o[3:0], PIN_MAP < 2 ? received[7:4] : received[3:0]};
    end
    if (!op_valid) {byte_q, second_q} <= {CALL, 1'b0};
  end

  lcd_sequencer #(
      .CLOCK_HZ      (CLOCK_HZ),
      .STEPS         (9),
      .START_UP      ({56'd0, 32'h30_30_30_20, TWO_LINES != 0 ? 8'h28 : 8'h20, 32'h08_01_06_0C}),
      .LONE_STEPS    (4),
      .POWER_ON_NS   (POWER_ON_NS),
      .FIRST_WAIT_NS (FIRST_WAIT_NS),
      .SECOND_WAIT_NS(SECOND_WAIT_NS),
      .CLEAR_NS      (CLEAR_NS),
      .EXECUTE_NS    (EXECUTE_NS)
  ) sequencer (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid_i), .ready_o(ready_o), .rs_i(rs_i), .read_i(read_i), .data_i(data_i),
      .read_valid_o(read_valid_o), .error_o(error_o), .reset_pulse_o(unused_reset_pulse),
      .op_valid_o(op_valid), .op_rs_o(op_rs), .op_read_o(op_read), .op_lone_o(op_lone), .op_data_o(op_data),
      .op_done_i(byte_done && (last || byte_failed)), .op_failed_i(byte_failed)
  );

  i2c_master #(.CLOCK_HZ(CLOCK_HZ), .SCL_HZ(SCL_HZ)) bus (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(op_valid), .ready_o(unused_ready), .start_i(calls), .stop_i(last),
      .read_i(byte_q == READ), .ack_i(1'b0), .data_i(calls ? {ADDRESS[6:0], byte_q == CALL_TO_READ} : port),
      .done_o(byte_done), .error_o(byte_failed), .data_o(received),
      .scl_oe_o(scl_oe_o), .scl_i(scl_i), .sda_oe_o(sda_oe_o), .sda_i(sda_i)
  );
endmodule

`default_nettype wire
