try:
    distance_to
except NameError:            # stand-in for when no host supplies it
    def distance_to(town):
        return {"Ely": 30, "Rye": 10, "Usk": 20}[town]

class Stop:
    def __init__(self, town):
        self.town = town
    def __lt__(self, other):
        return distance_to(self.town) < distance_to(other.town)

towns = ["Ely", "Rye", "Usk"]
print(sorted(towns, key=distance_to))
print(sum(map(distance_to, towns)))
print(min(Stop(t) for t in towns).town)
