// Sends the instructions in one generated memory, and then the letters in another. Each letter is
// taken two clocks after its address, so a wrong latency shows as a wrong text.
module board (input clk, output reg lcd_e = 0, output reg lcd_rs = 0, output reg [7:0] lcd_db = 0);
  reg [12:0] tick = 0;
  reg [3:0] step = 0;
  wire [7:0] instruction, letter;
  steps instructions (step, instruction);
  text letters (
      .clka(clk), .ena(1'b0), .addra(3'd0), .douta(),
      .clkb(clk), .addrb(tick == 1 ? {1'b0, step[2:0]} : 4'd15), .doutb(letter));
  always @(posedge clk)
    if (step < 11) begin
      tick <= tick + 1;
      if (&tick) step <= step + 1;
      if (tick == 3) {lcd_rs, lcd_db} <= step < 8 ? {1'b0, instruction} : {1'b1, letter};
      lcd_e <= tick == 5;
    end
endmodule
