pes:
  undrawn_frequencies: [4, 8] # further oscillators, which only Figure 4.6's CSV holds
