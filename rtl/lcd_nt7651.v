// An NT7651 or PCF2119x module on I2C, in its 2x16 layout, with the host port of lcd_master.
// It needs lcd_sequencer and i2c_master.
`default_nettype none

module lcd_nt7651 #(
    parameter integer CLOCK_HZ       = 50_000_000,
    parameter integer SCL_HZ         = 400_000,
    parameter integer ADDRESS        = 'h3A,
    parameter integer VLCD_STEPS     = 33,         // 1.8 V + 33 x 82 mV is the Ampire module's 4.5 V
    parameter integer RESET_PULSE_NS = 322_000,    // the oscillator's start, then three of its cycles
    parameter integer POWER_ON_NS    = 2_000_000,
    parameter integer CLEAR_NS       = 1_178_572,
    parameter integer EXECUTE_NS     = 21_429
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
    output wire       error_o,       // for one clock: no acknowledge, or a stuck line

    output wire por_o,
    output wire scl_oe_o,
    input  wire scl_i,
    output wire sda_oe_o,
    input  wire sda_i
);
  // The bytes of one operation. A write goes from CONTROL straight to PAYLOAD.
  localparam [1:0] CALL = 2'd0, CONTROL = 2'd1, CALL_TO_READ = 2'd2, PAYLOAD = 2'd3;

  wire op_valid, op_rs, op_read, byte_done, byte_failed, unused_lone, unused_ready;
  wire [7:0] op_data, received;
  reg [1:0] byte_q;

  wire calls = byte_q == CALL || byte_q == CALL_TO_READ;
  wire last = byte_q == PAYLOAD;
  wire [7:0] sent = calls ? {ADDRESS[6:0], byte_q == CALL_TO_READ} : last ? op_data : {1'b0, op_rs, 6'd0};

  always @(posedge clk_i) begin
    if (byte_done) byte_q <= byte_q == CONTROL && !op_read ? PAYLOAD : byte_q + 1'b1;
    if (byte_done && last && op_read) read_data_o <= received;
    if (!op_valid) byte_q <= CALL;
  end

  // In the extended set: characters on, and their voltage. Then the usual start-up.
  lcd_sequencer #(
      .CLOCK_HZ      (CLOCK_HZ),
      .STEPS         (8),
      .START_UP      ({64'd0, 16'h35_08, 2'b10, VLCD_STEPS[5:0], 40'h34_08_01_06_0C}),
      .RESET_PULSE_NS(RESET_PULSE_NS),
      .POWER_ON_NS   (POWER_ON_NS),
      .CLEAR_NS      (CLEAR_NS),
      .EXECUTE_NS    (EXECUTE_NS)
  ) sequencer (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(valid_i), .ready_o(ready_o), .rs_i(rs_i), .read_i(read_i), .data_i(data_i),
      .read_valid_o(read_valid_o), .error_o(error_o), .reset_pulse_o(por_o),
      .op_valid_o(op_valid), .op_rs_o(op_rs), .op_read_o(op_read), .op_lone_o(unused_lone), .op_data_o(op_data),
      .op_done_i(byte_done && (last || byte_failed)), .op_failed_i(byte_failed)
  );

  i2c_master #(.CLOCK_HZ(CLOCK_HZ), .SCL_HZ(SCL_HZ)) bus (
      .clk_i(clk_i), .rst_ni(rst_ni),
      .valid_i(op_valid), .ready_o(unused_ready), .start_i(calls), .stop_i(last),
      .read_i(last && op_read), .ack_i(1'b0), .data_i(sent),
      .done_o(byte_done), .error_o(byte_failed), .data_o(received),
      .scl_oe_o(scl_oe_o), .scl_i(scl_i), .sda_oe_o(sda_oe_o), .sda_i(sda_i)
  );
endmodule

`default_nettype wire
