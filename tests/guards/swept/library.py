import json, struct
record = json.loads('{"name": "a longer name", "values": [1, 2.5, null, {"deep": [true]}]}')
record.update({n: str(n) * 9 for n in range(12)})
packed = bytearray(struct.pack('<hd', -2, 0.1)) + 'é€'.encode()
print(json.dumps(record)[:60], packed.hex(), '%5s|%r' % (1.5, 'x' * 30), sorted(record, key=str)[:3])
