// lcd_backpack on inout pins, with another target on the bus that can hold either line low.
module shared_bus (
    input  wire clk,
    input  wire rst_n,
    input  wire hold_scl,
    input  wire hold_sda,
    input  wire valid,
    output wire ready,
    output wire error,
    output wire pulls_scl,
    inout  wire scl,
    inout  wire sda
);
  wire pulls_sda;
  assign scl = pulls_scl || hold_scl ? 1'b0 : 1'bz;
  assign sda = pulls_sda || hold_sda ? 1'b0 : 1'bz;

  // verilator lint_off PINMISSING
  lcd_backpack #(.CLOCK_HZ(4_000_000)) core (
      .clk_i(clk), .rst_ni(rst_n), .valid_i(valid), .ready_o(ready), .rs_i(1'b1), .read_i(1'b0), .data_i("S"),
      .error_o(error), .backlight_off_i(1'b0), .scl_oe_o(pulls_scl), .scl_i(scl), .sda_oe_o(pulls_sda), .sda_i(sda)
  );
endmodule
