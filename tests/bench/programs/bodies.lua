-- The same as bodies.src, with indices from 1.
local MASSES <const> = 1000
local SIDE <const> = 300

local function springs(steps, tick)
  local position, speed = {}, {}
  for i = 1, MASSES do position[i], speed[i] = 0.0, 0.0 end
  position[MASSES // 2 + 1] = 1.0
  for _ = 1, steps do
    for i = 2, MASSES - 1 do
      speed[i] = speed[i] + (position[i - 1] - 2.0 * position[i] + position[i + 1]) * tick
    end
    for i = 2, MASSES - 1 do position[i] = position[i] + speed[i] * tick end
  end
  return position[MASSES // 2 + 1]
end

local function entry(i, j) return 1.0 / (i + j - 1) end

local function eigenvalue(rounds)
  local vector, product = {}, {}
  for i = 1, SIDE do vector[i] = 1.0 end
  for _ = 1, rounds do
    for i = 1, SIDE do
      local sum = 0.0
      for j = 1, SIDE do sum = sum + entry(i, j) * vector[j] end
      product[i] = sum
    end
    for i = 1, SIDE do vector[i] = product[i] / product[1] end
  end
  return product[1]
end

print(string.format("%.9f %.9f", springs(3000, 0.25), eigenvalue(20)))
