// The top level keeps resetting its I2C core, and so cuts the address byte short.
module repeated_reset (input wire clk, inout wire scl, inout wire sda);
  reg [7:0] count;
  always @(posedge clk) count <= count == 199 ? 0 : count + 1;

  wire scl_low, sda_low;
  assign scl = scl_low ? 1'b0 : 1'bz;
  assign sda = sda_low ? 1'b0 : 1'bz;
  // verilator lint_off PINMISSING
  i2c_master #(.CLOCK_HZ(1_000_000), .SCL_HZ(25_000)) master (
      .clk_i(clk), .rst_ni(count != 0), .valid_i(1'b1), .start_i(1'b0), .stop_i(1'b0), .read_i(1'b0), .ack_i(1'b0),
      .data_i(8'h4E), .scl_oe_o(scl_low), .scl_i(scl), .sda_oe_o(sda_low), .sda_i(sda)
  );
endmodule
