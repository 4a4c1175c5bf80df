import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDERS = ['config/socket', 'config/db', 'config/proc', 'spool', 'sieve', 'search', 'jwt'];

const imapdConf = (data: string) => `
configdirectory: ${data}/config
defaultpartition: default
partition-default: ${data}/spool
sievedir: ${data}/sieve
servername: cyrus.test
defaultdomain: reader.example
virtdomains: userid
autocreate_post: 1
autocreate_quota: 0
allowplaintext: 1
sasl_pwcheck_method: auxprop
sasl_auxprop_plugin: sasldb
sasl_sasldb_path: ${data}/sasldb
sasl_mech_list: PLAIN
httpmodules: jmap
conversations: 1
httpallowcors: http://127.0.0.1:*
http_jwt_key_dir: ${data}/jwt
http_jwt_max_age: 1h
search_engine: xapian
defaultsearchtier: one
onesearchpartition-default: ${data}/search
sync_log: 1
sync_log_channels: squatter
`;

/** Writes Cyrus's folders and settings below `data`, and returns the arguments of its master process. */
export function configureCyrus(root: string, data: string, ports: { http: number; lmtp: number }, tokenKey: string) {
  for (const name of FOLDERS) mkdirSync(join(data, name), { recursive: true });
  const [conf, services] = [join(data, 'imapd.conf'), join(data, 'cyrus.conf')];
  const program = (name: string) => `${root}/usr/lib/cyrus/bin/${name} -C ${conf}`;
  writeFileSync(conf, imapdConf(data));
  writeFileSync(join(data, 'jwt/key.pem'), `-----BEGIN HMAC KEY-----\n${tokenKey}\n-----END HMAC KEY-----\n`);
  writeFileSync(
    services,
    `START {
      recover cmd="${program('ctl_cyrusdb')} -r"
    }
    SERVICES {
      http cmd="${program('httpd')}" listen="127.0.0.1:${ports.http}" proto="tcp4"
      lmtp cmd="${program('lmtpd')} -a" listen="127.0.0.1:${ports.lmtp}" proto="tcp4"
    }
    DAEMON {
      indexer cmd="${program('squatter')} -R -d"
    }\n`,
  );
  return ['-C', conf, '-M', services, '-p', join(data, 'master.pid'), '-D'];
}
