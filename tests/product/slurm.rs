//! `render submit`, on a Slurm of the test's own: two nodes on loopback.

use std::net::TcpListener;
use std::process::{Command, Stdio};

use crate::resume::{WORDS, assert_is_whole, trails};
use crate::support::{Background, Folder, Outcome, eventually, run};
use crate::video::probed;

struct Cluster {
    daemons: Vec<Background>,
    folder: Folder,
}

impl Cluster {
    fn start() -> Self {
        let (folder, ask) = (Folder::with(&[("state/.keep", "")]), |words: [&str; 2]| {
            run(Command::new(words[0]).arg(words[1])).stdout.trim().to_owned()
        });
        let ports =
            [(); 3].map(|()| TcpListener::bind("127.0.0.1:0").unwrap()).map(|free| free.local_addr().unwrap().port());
        let (user, host, at) = (ask(["id", "-un"]), ask(["hostname", "-s"]), folder.path("").display().to_string());
        let node = |index: usize| {
            format!("NodeName=n{index} NodeHostname={host} NodeAddr=127.0.0.1 Port={} CPUs=2\n", ports[index])
        };
        let settings = format!(
            "ClusterName=test SlurmctldHost={host}(127.0.0.1) SlurmctldPort={} SlurmUser={user} SlurmdUser={user} AuthType=auth/none
            CredType=cred/none ProctrackType=proctrack/pgid TaskPlugin=task/none MpiDefault=none SlurmdParameters=config_overrides
            CommunicationParameters=NoInAddrAny,NoCtldInAddrAny SelectType=select/cons_tres SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1 ReturnToService=2 StateSaveLocation={at}/state
            SlurmdSpoolDir={at}/spool-%n SlurmctldPidFile={at}/controller.pid SlurmdPidFile={at}/%n.pid
            SlurmctldLogFile={at}/controller.log SlurmdLogFile={at}/%n.log MailProg=/bin/true",
            ports[0]
        );
        let lines: String = settings.split_whitespace().map(|line| format!("{line}\n")).collect();
        folder
            .write("slurm.conf", lines + &node(1) + &node(2) + "PartitionName=all Nodes=n1,n2 Default=YES State=UP\n");
        let mut cluster = Self { daemons: Vec::new(), folder };
        for words in ["/usr/sbin/slurmctld -D", "/usr/sbin/slurmd -D -N n1", "/usr/sbin/slurmd -D -N n2"] {
            let daemon = cluster.command(words).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
            cluster.daemons.push(Background(daemon.expect("the tests need Slurm")));
        }
        let is_ready = eventually(|| run(&mut cluster.command("sinfo -h -o %D,%T")).stdout == "2,idle\n");
        assert!(
            is_ready,
            "{:?}",
            ["controller.log", "n1.log"].map(|name| std::fs::read_to_string(cluster.folder.path(name)))
        );
        cluster
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(words.split(' ').next().unwrap());
        command.args(words.split(' ').skip(1)).env("SLURM_CONF", self.folder.path("slurm.conf")).stdin(Stdio::null());
        command
    }

    fn submit(&self, folder: &Folder, words: &str) -> Outcome {
        run(folder.command(&format!("submit {words}")).env("SLURM_CONF", self.folder.path("slurm.conf")))
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        run(&mut self.command("scancel --partition=all"));
        self.daemons.iter().for_each(|daemon| {
            _ = rustix::process::kill_process(
                rustix::process::Pid::from_child(&daemon.0),
                rustix::process::Signal::TERM,
            )
        });
        eventually(|| self.daemons.iter_mut().all(|daemon| daemon.0.try_wait().is_ok_and(|status| status.is_some())));
    }
}

#[test]
fn a_job_array_gives_the_same_frames_goes_on_and_names_a_failed_shards_log() {
    let (cluster, folder) = (Cluster::start(), trails());
    let words = format!("{WORDS} -o out/%02d.png --shards 4 --wait --sbatch-arg --time=5");
    cluster.submit(&folder, &words).ends(0, "4 shards");
    assert_is_whole(&folder, "out");

    std::fs::remove_file(folder.path("out/20.png")).unwrap();
    cluster.submit(&folder, &format!("{words} --resume")).ends(0, "of 1 shard");
    assert_is_whole(&folder, "out");
    cluster.submit(&folder, &format!("{words} --resume")).ends(0, "nothing is submitted");

    cluster.submit(&folder, &format!("{WORDS} -o a.mp4 --shards 2 -j 2 --wait")).ends(0, "makes the video");
    assert!(probed(&folder, "a.mp4")["nb_read_frames"] == "60" && !folder.path("a.mp4.frames").exists());

    let failed = cluster
        .submit(&folder, &format!("{WORDS} -o b.mp4 --shards 2 --wait -- fails"))
        .ends(1, "shard 2 ended as FAILED");
    let log = failed.stderr.split("its log is ").nth(1).unwrap().lines().next().unwrap();
    assert!(std::fs::read_to_string(folder.path(log)).unwrap().contains("too far"));
    cluster.submit(&folder, &format!("{words} --sbatch-arg --partition=none")).ends(3, "nvalid partition");
}

#[test]
fn every_argument_stays_text_in_the_job_script() {
    let folder = Folder::with(&[("it's $HOME/scene.lua", "print(table.concat(arg, '|')) render.draw {}")]);
    let words = ["$(touch pwned)", "a'b\"c`d`", "\n#SBATCH --x\r\n", "--wait", ""];
    let mut command = folder.command("submit scene.lua -s 1x1 -D A=; --dry-run -o");
    let script = run(command.arg("-$x;.png").arg("--").args(words).current_dir(folder.path("it's $HOME"))).ok().stdout;
    assert!(script.contains("#SBATCH --array=1\n") && !script.contains("\r\n"), "{script}");
    assert_eq!(
        run(Command::new("sh").arg("-c").arg(script).env("SLURM_ARRAY_TASK_ID", "1")).ok().stdout,
        words.join("|") + "\n"
    );
    assert_eq!(folder.names("it's $HOME"), ["-$x;.png", "scene.lua"]);
    run(folder.command("submit scene.lua -o a.png").current_dir(folder.path("it's $HOME")).env("PATH", ""))
        .ends(3, "no `sbatch`");
}
