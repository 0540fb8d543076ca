# The fingerprints of the rubrics that released versions came with, oldest first. `grade --json` gives
# a rubric's. When a lab's rubric or `given.*` file changes, add the fingerprint that it had.
1-quorums: {rubric.yaml: [f64216a3bc4e8e1a5, fce18fa55c362e5d9]}
2-golden-ratio: {rubric.yaml: [f3a77ba01848a6bda, f6c063ba40364c753]}
3-adversary: {rubric.yaml: [ff0416d144e90ea61]}
4-delta: {rubric.yaml: [faec0bb63a9fadfc3, f8947a0c5f7607943]}
5-your-own: {rubric.yaml: [f43f1f4500c0fa2fb, f630268fcd1a3f511]}
6-timeouts: {rubric.yaml: [f13bbc8486b9694b7]}
7-forks: {rubric.yaml: [f15b3abbac6e249be]}
