import { expect, test } from 'vitest';
import { containerIdIn } from '../../src/resource/container.ts';

const id = '0123456789abcdef'.repeat(4);
const task = `${id.slice(0, 32)}-1234567890`;

test.each([
  [`12:pids:/docker/${id}\n`, '', id],
  [`1:cpu:/kubepods.slice/pod1.slice/cri-containerd-${id}.scope\n`, '', id],
  [`1:cpu:/system.slice/containerd.service/pod1.slice:cri-containerd:${id}`, '', id],
  [`1:cpu:/ecs/${id.slice(0, 32)}/${task}\n`, '', task],
  ['0::/\n', `1 2 8:1 /var/lib/docker/containers/${id}/hostname /etc/hostname rw`, id],
  ['0::/\n', `1 2 0:5 /containers/overlay-containers/${id}/userdata/hostname /etc/hostname rw`, id],
  ['0::/user.slice/session-2.scope\n', `1 2 0:5 / /var/lib/docker/containers/${id}/mounts/shm rw`, undefined],
])('%j and %j', (cgroup, mounts, expected) => {
  expect(containerIdIn(cgroup, () => mounts)).toBe(expected);
});
