import { type Crowd, hrvo, velocitySpace } from 'bitecs-crowd';

const cautious = velocitySpace({ maxThreats: 8 });
const brisk = hrvo();

export function setMood(crowd: Crowd, entity: number, isCautious: boolean): void {
  crowd.configure(entity, { model: isCautious ? cautious : brisk }); // from the agent's next decision
}
