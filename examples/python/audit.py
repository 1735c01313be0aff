"""An audit: what a floating-point solver's answer breaks, and how far it is from the true optimum."""

import surebound

model = surebound.Model()
made, is_open = model.continuous("made", lower=0), model.binary("is_open")
model.constrain(made <= 10**8 * is_open, "setup")
model.constrain(made >= 40, "demand")
model.minimize(500 * is_open + made)

# A solver that takes 4e-7 for 0 may give this answer, which produces without paying for the set-up.
report = surebound.audit(model, {"made": 40, "is_open": 4.1e-7}, time_limit=60, exact=True)
for violation in report.violations:
    print(f"the answer breaks the {violation.kind} of {violation.name}")
assert report.status == "infeasible" and report.optimum is not None and report.optimum.exact == 540
print(f"the true optimum is {report.optimum.exact}")
