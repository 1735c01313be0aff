"""A schedule: the fewest people who cover the week if each works five days running, and every such roster."""

import numpy as np

import surebound

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
needed = np.array([5, 4, 4, 5, 6, 4, 3])
is_working = np.array([[(day - start) % 7 < 5 for start in range(7)] for day in range(7)])

model = surebound.Model()
starts = model.integer("starts", lower=0, shape=7)
model.constrain(is_working @ starts >= needed, "cover")
model.minimize(starts.sum())

result = model.solve(all=True)
assert result.minimizers is not None and result.complete and result.exact == 7
print(f"{result.exact} people suffice, in exactly {len(result.minimizers)} ways. The first five, by starting day:")
for roster in result.minimizers[:5]:
    print("  ".join(f"{day} {count:.0f}" for day, count in zip(DAYS, roster.lower, strict=True)))
