// A complete design for the Lattice iCEstick: a greeting, a custom glyph and a counter of seconds,
// on a 16x2 module wired to the Pmod socket with four data lines.
//
// Tie the LCD's R/W low. The FPGA then only ever drives, so 5 V never reaches its pins.
`default_nettype none

module icestick (
    input  wire       clk_12mhz,
    output wire       lcd_e,
    output wire       lcd_rs,
    output wire [7:4] lcd_db
);
  localparam integer CLOCK_HZ = 12_000_000;
  localparam [63:0] HEART = 64'h00_0A_1F_1F_0E_04_00_00;
  localparam [7:0] ROW_1_COLUMN_15 = 8'b0_01_01111;

  // An iCE40's registers are 0 after configuration.
  reg [3:0] reset_q = 4'd0;
  wire rst_n = reset_q[3];
  always @(posedge clk_12mhz) if (!rst_n) reset_q <= reset_q + 1'b1;

  reg [23:0] tick_q = 24'd0;
  reg [3:0] seconds_q = 4'd0;
  always @(posedge clk_12mhz) begin
    tick_q <= tick_q + 1'b1;
    if (tick_q == CLOCK_HZ[23:0] - 1'b1) begin
      tick_q <= 24'd0;
      seconds_q <= seconds_q == 4'd9 ? 4'd0 : seconds_q + 1'b1;
    end
  end

  wire valid, ready, rs, error;
  wire [7:0] data;

  lcd_text #(
      .TEXT  ({"Hello, iCE40! ", 8'h00, " ", "seconds        0"}),
      .GLYPHS({HEART, 448'd0})
  ) text (
      .clk_i(clk_12mhz), .rst_ni(rst_n),
      .write_i(1'b1), .address_i(ROW_1_COLUMN_15), .data_i({4'h3, seconds_q}),
      .request_valid_o(valid), .request_ready_i(ready), .request_rs_o(rs), .request_data_o(data),
      .master_error_i(error)
  );

  // verilator lint_off PINCONNECTEMPTY
  lcd_master #(.CLOCK_HZ(CLOCK_HZ), .BUS_WIDTH(4)) master (
      .clk_i(clk_12mhz), .rst_ni(rst_n),
      .valid_i(valid), .ready_o(ready), .rs_i(rs), .read_i(1'b0), .data_i(data),
      .read_valid_o(), .read_data_o(), .error_o(error),
      .lcd_e_o(lcd_e), .lcd_rs_o(lcd_rs), .lcd_rw_o(), .lcd_db_o(lcd_db), .lcd_db_oe_o(), .lcd_db_i(4'd0)
  );
endmodule

`default_nettype wire
