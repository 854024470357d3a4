"""Memory in use while an I-GET program creates and destroys 100,000 agents."""

import gc
import sys
import tempfile
import time
from pathlib import Path

from tinypane.languages import iget

ROUNDS, AGENTS_IN_ROUND = 5, 20_000

PROGRAM = """
lexical (Paper);
lexical Card (Paper) [ public: int number; method Turned; constructor [] destructor [] ]
int clock, total;
agent Worker (int number) bool done; destroy if (done) [
  lexical (Paper) Card card;
  int history[4];
  {card}.number := clock + number;
  clock: [ total++; ]
  method {card}.Turned [ done = true; ]
  agent Helper create if (true) [ constructor [] destructor [] ]
  public: void Finish () [ {card}->Turned; ]
  constructor [] destructor []
]
agent Round create if (message(int count, tid)) [
  constructor [
    while (count--) [ ref agent Worker worker = create Worker(count); clock++; {worker}->Finish(); ]
    destroy {myagent};
  ]
  destructor []
]
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "agents.gdd").write_text(PROGRAM)
        space = iget.start(Path(folder, "agents.gdd"))
    print("agents so far  allocated blocks  µs for each")
    for number in range(1, ROUNDS + 1):
        began = time.process_time()
        space.send("int", AGENTS_IN_ROUND)
        each = (time.process_time() - began) / AGENTS_IN_ROUND
        gc.collect()
        print(f"{number * AGENTS_IN_ROUND:13,}  {sys.getallocatedblocks():16,}  {each * 1e6:11.0f}")


if __name__ == "__main__":
    main()
