/** The id at the end of a cgroup v1 path: `/docker/<id>`, `…/cri-containerd-<id>.scope`, or ECS's `<task>-<number>`. */
const IN_CGROUP = /[/:-]([0-9a-f]{64}|[0-9a-f]{32}-\d{10})(?:\.scope)?$/m;
/** Under cgroup v2 the path is hidden, but the runtime mounts /etc/hostname from the container's own folder. */
const IN_MOUNTS = /\/(?:overlay-)?containers\/([0-9a-f]{64})\/(?:userdata\/)?hostname /;

export function containerIdIn(cgroup: string, readMounts: () => string): string | undefined {
  return (IN_CGROUP.exec(cgroup) ?? IN_MOUNTS.exec(readMounts()))?.[1];
}
