"""The cheapest day's food that meets four needs, and what each need adds to the bill."""

import pariss

foods = ["oats", "lentils", "milk", "eggs", "spinach"]
price = [0.20, 0.35, 0.12, 0.55, 0.45]  # all figures are made up, for portions of 100 g

needs = {"energy (kcal)": 2000, "protein (g)": 110, "calcium (mg)": 1000, "iron (mg)": 30}
content = [
    [380, 350, 62, 145, 23],
    [13, 25, 3.3, 12.5, 2.9],
    [52, 48, 120, 55, 100],
    [4.2, 7.0, 0.0, 1.8, 2.7],
]

result = pariss.solve(content, list(needs.values()), price, sense=">=", bounds=(0, 4))

print(f"{result.status.value}: {result.fun:.2f} a day")
for food, portions in zip(foods, result.x, strict=True):
    print(f"  {food:8} {100 * portions:4.0f} g")
print("Cost of one more unit:")
for need, dual in zip(needs, result.duals, strict=True):
    print(f"  {need:14} {dual:.5f}")
