// In the style of ISE's time: a counter made of LUTs and a carry chain, whose bits feed each other
// within one vector, and a block memory. Attributes hold the contents of both.
module board (input clk, output lcd_e, output lcd_rs, output [7:0] lcd_db);
  wire [16:0] count;
  counter steps (clk, count);
  // synthesis attribute INIT_00 of text is "4B4F0C060138383838"
  /* synthesis attribute initp_00 text "180" */
  // synthesis attribute LOC of text is "RAMB16_X0Y0"
  // // synthesis attribute WRITE_MODE of text is "NONE"
  RAMB16_S9 text (
      .DO(lcd_db), .DOP(lcd_rs), .ADDR({7'd0, count[16:13]}), .CLK(clk), .DI(8'd0), .DIP(1'b0),
      .EN(1'b1), .SSR(1'b0), .WE(1'b0));
  assign lcd_e = count[12:0] == 4 && count[16:13] < 9;
endmodule

module counter (input clk, output reg [16:0] count = 0);
  wire [17:0] carry;
  wire [16:0] next;
  LUT2 until_ten (.O(carry[0]), .I0(count[14]), .I1(count[16]));
  // synthesis attribute INIT of until_ten "7";
  // synthesis translate_off
  defparam until_ten.INIT = 4'h7;
  // synthesis translate_on
  genvar i;
  generate
    for (i = 0; i < 17; i = i + 1) begin : bits
      MUXCY onward (.O(carry[i+1]), .CI(carry[i]), .DI(1'b0), .S(count[i]));
      XORCY sum (.O(next[i]), .CI(carry[i]), .LI(count[i]));
    end
  endgenerate
  always @(posedge clk) count <= next;
endmodule
