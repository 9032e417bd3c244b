-- Strided stores into a large array.
local ROUNDS = 20

local function count_primes(limit)
  local is_prime = {}
  for n = 1, limit do is_prime[n] = true end
  local count = 0
  for n = 2, limit do
    if is_prime[n] then
      count = count + 1
      for multiple = n * n, limit, n do is_prime[multiple] = false end
    end
  end
  return count
end

local total = 0
for k = 0, ROUNDS - 1 do total = total + count_primes(500000 + 1000 * k) end
print(total)
