// A character buffer in block RAM that keeps itself on the glass, through any of the masters.
//
// The host writes a byte on any clock:
//   address 0RRCCCCC   the character in row R, column C
//   address 10GGGLLL   line L of the custom glyph G, which shows as character code G
// The text is repainted all the time, and the glyphs whenever one has been written.
`default_nettype none

module lcd_text #(
    parameter integer COLUMNS = 16,  // up to 20, or 32 with two rows
    parameter integer ROWS = 2,  // 1, 2 or 4
    parameter [8*COLUMNS*ROWS-1:0] TEXT = {(COLUMNS * ROWS) {" "}},  // at power-up, row by row
    parameter [511:0] GLYPHS = 512'd0  // at power-up; line 0 of glyph 0 is the top byte
) (
    input wire clk_i,
    input wire rst_ni,

    input wire       write_i,
    input wire [7:0] address_i,
    input wire [7:0] data_i,

    // To the master's host port, whose read_i is tied low.
    output reg        request_valid_o,
    input  wire       request_ready_i,
    output wire       request_rs_o,
    output wire [7:0] request_data_o,
    input  wire       master_error_i
);
  localparam [4:0] LAST_COLUMN = COLUMNS[4:0] - 5'd1;
  localparam [1:0] LAST_ROW = ROWS[1:0] - 2'd1;

  reg [7:0] ram[0:255];
  integer i;
  initial begin
    for (i = 0; i < 256; i = i + 1) ram[i] = " ";
    for (i = 0; i < COLUMNS * ROWS; i = i + 1) ram[i/COLUMNS*32+i%COLUMNS] = TEXT[8*(COLUMNS*ROWS-1-i)+:8];
    for (i = 0; i < 64; i = i + 1) ram[128+i] = GLYPHS[8*(63-i)+:8];
  end

  reg [7:0] byte_q;
  reg [1:0] row_q;
  reg [5:0] place_q;  // a column, or a line of the glyphs
  reg addressed_q, in_glyphs_q, glyphs_stale_q;

  wire taken = request_valid_o && request_ready_i;
  wire at_end = in_glyphs_q ? &place_q : place_q[4:0] == LAST_COLUMN;
  // Straight after row 0, because a PCF2119x takes the top bit of a glyph address from the cursor.
  wire glyphs_next = glyphs_stale_q && !in_glyphs_q && row_q == 2'd0;
  wire [7:0] set_address = in_glyphs_q ? 8'h40 : {1'b1, row_q[0], 1'b0, row_q[1] ? COLUMNS[4:0] : 5'd0};

  assign request_rs_o = addressed_q;
  assign request_data_o = addressed_q ? byte_q : set_address;

  always @(posedge clk_i) begin
    if (write_i) ram[address_i] <= data_i;
    byte_q <= ram[in_glyphs_q?{2'b10, place_q} : {1'b0, row_q, place_q[4:0]}];
  end

  always @(posedge clk_i) begin
    // The RAM takes a clock to follow.
    request_valid_o <= !taken;
    if (taken) addressed_q <= !(addressed_q && at_end);
    if (taken && addressed_q) place_q <= at_end ? 6'd0 : place_q + 1'b1;
    if (taken && addressed_q && at_end) begin
      in_glyphs_q <= glyphs_next;
      if (glyphs_next) glyphs_stale_q <= 1'b0;
      else row_q <= (row_q + 1'b1) & LAST_ROW;
    end
    if (write_i && address_i[7]) glyphs_stale_q <= 1'b1;

    // After an error an I2C master starts the LCD afresh.
    if (!rst_ni || master_error_i) begin
      {request_valid_o, addressed_q, in_glyphs_q, row_q, place_q} <= 11'd0;
      glyphs_stale_q <= 1'b1;
    end
  end
endmodule

`default_nettype wire
