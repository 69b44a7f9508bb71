"""Two measurements of the queues of `appointments`: the evaluator's speed, and the fluid model's error."""
