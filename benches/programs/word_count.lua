-- Tables keyed by fresh strings: build words from syllables and count them.
local WORDS = 1200000
local SYLLABLES = { "ka", "lo", "mi", "ren", "tu", "sha", "vo", "el", "dor", "pi", "an", "quo" }

local counts, by_prefix, seed = {}, {}, 7
for _ = 1, WORDS do
  seed = seed * 48271 % 2147483647
  local word = ""
  for _ = 1, 1 + seed % 4 do
    seed = seed * 48271 % 2147483647
    word = word .. SYLLABLES[seed % 12 + 1]
  end
  counts[word] = (counts[word] or 0) + 1
  local prefix = word:sub(1, 2)
  by_prefix[prefix] = (by_prefix[prefix] or 0) + #word
end

local distinct, most = 0, 0
for _, count in pairs(counts) do
  distinct, most = distinct + 1, math.max(most, count)
end
print(distinct .. " " .. most)
local prefixes = {}
for prefix in pairs(by_prefix) do prefixes[#prefixes + 1] = prefix end
table.sort(prefixes)
for _, prefix in ipairs(prefixes) do print(prefix:upper() .. " " .. by_prefix[prefix]) end
