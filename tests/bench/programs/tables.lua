-- The same as tables.src, with indices from 1.
local ITEMS <const> = 500
local CAPACITY <const> = 10000
local LENGTH <const> = 1500

local function knapsack()
  local best = {}
  for room = 1, CAPACITY + 1 do best[room] = 0 end
  for item = 1, ITEMS do
    local weight, value = item * 37 % 101 + 1, item * 53 % 97
    for room = CAPACITY + 1, weight + 1, -1 do
      local with = best[room - weight] + value
      if with > best[room] then best[room] = with end
    end
  end
  return best[CAPACITY + 1]
end

local function distance(a, b, n)
  local row = {}
  for j = 0, n do row[j + 1] = j end
  for i = 1, n do
    local diagonal = row[1]
    row[1] = i
    for j = 1, n do
      local cost = a[i] == b[j] and diagonal or diagonal + 1
      diagonal = row[j + 1]
      if diagonal + 1 < cost then cost = diagonal + 1 end
      if row[j] + 1 < cost then cost = row[j] + 1 end
      row[j + 1] = cost
    end
  end
  return row[n + 1]
end

local first, second = {}, {}
for i = 0, LENGTH - 1 do
  first[i + 1] = 97 + i * i % 7
  second[i + 1] = 97 + i * 5 % 11
end
print(string.format("%d %d", knapsack(), distance(first, second, LENGTH)))
