// A yosys techmap rule: turns a cover statement into the claim that it is never reached.
module \$cover (input A, input EN);
  \$assert _TECHMAP_REPLACE_ (.A(!A), .EN(EN));
endmodule
