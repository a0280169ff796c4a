-- The same as search.src, with indices from 1.
local SIDE <const> = 10
local COUNT <const> = 200000
local column, rising, falling, numbers = {}, {}, {}, {}
for i = 1, 2 * SIDE do column[i], rising[i], falling[i] = false, false, false end

local function queens(row)
  if row == SIDE then return 1 end
  local solutions = 0
  for c = 1, SIDE do
    if not (column[c] or rising[row + c] or falling[row - c + SIDE + 1]) then
      column[c], rising[row + c], falling[row - c + SIDE + 1] = true, true, true
      solutions = solutions + queens(row + 1)
      column[c], rising[row + c], falling[row - c + SIDE + 1] = false, false, false
    end
  end
  return solutions
end

local function quicksort(a, low, high)
  if low >= high then return end
  local pivot, i, j = a[(low + high) // 2], low, high
  while i <= j do
    while a[i] < pivot do i = i + 1 end
    while a[j] > pivot do j = j - 1 end
    if i <= j then
      a[i], a[j] = a[j], a[i]
      i, j = i + 1, j - 1
    end
  end
  quicksort(a, low, j)
  quicksort(a, i, high)
end

local seed, solutions = 1, 0
for i = 1, COUNT do
  seed = (seed * 75 + 74) % 65537
  numbers[i] = seed
end
quicksort(numbers, 1, COUNT)
for _ = 1, 5 do solutions = solutions + queens(0) end
print(string.format("%d %d", solutions, numbers[COUNT // 3 + 1]))
