"""LSTM, Delay Network and hybrid stacks on the Mackey-Glass series (Figure 6.15, Table 6.2)."""
