-- The same as arrays.src, with the indices from 1 that Lua's tables are fastest with.
local LIMIT <const> = 100000
local COUNT <const> = 5000
local SIDE <const> = 200
local numbers, left, right = {}, {}, {}

local function sieve(composite)
  local primes = 0
  for i = 1, LIMIT - 1 do composite[i] = false end
  for i = 2, LIMIT - 1 do
    if not composite[i] then
      primes = primes + 1
      for j = i + i, LIMIT - 1, i do composite[j] = true end
    end
  end
  return primes
end

local function fill(a, n, seed)
  for i = 1, n do
    seed = (seed * 75 + 74) % 65537
    a[i] = seed % 1000
  end
end

local function sort(a, n)
  for i = 2, n do
    local value, j = a[i], i - 1
    while j >= 1 and a[j] > value do
      a[j + 1] = a[j]
      j = j - 1
    end
    a[j + 1] = value
  end
end

local function multiply(a, b, n)
  local check = 0
  for i = 0, n - 1 do
    local row = i * n + 1
    for j = 1, n do
      local sum = 0
      for k = 0, n - 1 do sum = sum + a[row + k] * b[k * n + j] end
      check = check ~ sum
    end
  end
  return check
end

local primes, composite = 0, {}
for _ = 1, 30 do primes = primes + sieve(composite) end
fill(numbers, COUNT, 1)
sort(numbers, COUNT)
fill(left, SIDE * SIDE, 2)
fill(right, SIDE * SIDE, 3)
print(string.format("%d %d %d", primes, numbers[COUNT // 2 + 1], multiply(left, right, SIDE)))
