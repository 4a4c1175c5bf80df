import { serve } from './protocol.ts';
import { Service } from './service.ts';

serve(new Service(), 'analyze');
