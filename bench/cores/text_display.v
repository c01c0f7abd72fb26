// lcd_text over one of the masters: what the size figures and the text tests are made from.
`default_nettype none

module text_display #(
    parameter integer CLOCK_HZ = 50_000_000,
    parameter integer COLUMNS  = 16,
    parameter integer ROWS     = 2
) (
    input wire       clk_i,
    input wire       rst_ni,
    input wire       write_i,
    input wire [7:0] address_i,
    input wire [7:0] data_i,
`ifdef I2C_MASTER
    output wire scl_oe_o,
    input  wire scl_i,
    output wire sda_oe_o,
    input  wire sda_i
`else
    output wire       lcd_e_o,
    output wire       lcd_rs_o,
    output wire       lcd_rw_o,
    output wire [7:0] lcd_db_o
`endif
);
  wire valid, ready, rs, error;
  wire [7:0] data;

  lcd_text #(.COLUMNS(COLUMNS), .ROWS(ROWS)) text (
      .clk_i(clk_i), .rst_ni(rst_ni), .write_i(write_i), .address_i(address_i), .data_i(data_i),
      .request_valid_o(valid), .request_ready_i(ready), .request_rs_o(rs), .request_data_o(data),
      .master_error_i(error)
  );

  // verilator lint_off PINMISSING
`ifdef I2C_MASTER
  `I2C_MASTER #(.CLOCK_HZ(CLOCK_HZ)) master (
      .scl_oe_o(scl_oe_o), .scl_i(scl_i), .sda_oe_o(sda_oe_o), .sda_i(sda_i),
`else
`ifdef DEM16209_FGH
  lcd_master #(
      .CLOCK_HZ(CLOCK_HZ), .E_CYCLE_NS(500), .E_HIGH_NS(300), .READ_DELAY_NS(190), .EXECUTE_NS(56_843)
  ) master (
`else
  lcd_master #(.CLOCK_HZ(CLOCK_HZ)) master (
`endif
      .lcd_e_o(lcd_e_o), .lcd_rs_o(lcd_rs_o), .lcd_rw_o(lcd_rw_o), .lcd_db_o(lcd_db_o), .lcd_db_i(8'd0),
`endif
      .clk_i(clk_i), .rst_ni(rst_ni), .valid_i(valid), .ready_o(ready), .rs_i(rs), .read_i(1'b0),
      .data_i(data), .error_o(error)
  );
endmodule

`default_nettype wire
