-- The same as floats.src.
local function mandelbrot(side)
  local inside = 0
  for row = 0, side - 1 do
    for column = 0, side - 1 do
      local re, im = 3.0 * column / side - 2.0, 2.0 * row / side - 1.0
      local x, y, round = 0.0, 0.0, 0
      while round < 100 and x * x + y * y <= 4.0 do
        local next = x * x - y * y + re
        y = 2.0 * x * y + im
        x = next
        round = round + 1
      end
      if round == 100 then inside = inside + 1 end
    end
  end
  return inside
end

local function integral(steps)
  local sum, width = 0.0, 1.0 / steps
  for i = 0, steps - 1 do
    local x = (i + 0.5) * width
    sum = sum + 4.0 / (1.0 + x * x)
  end
  return sum * width
end

print(string.format("%d %.12f", mandelbrot(400), integral(5000000)))
