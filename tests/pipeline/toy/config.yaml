trials: 3
shard_size: 3
offset: 0
